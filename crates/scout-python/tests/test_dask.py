"""Files searched by byte range give the results of searching them whole."""

import os
import random
import signal
import zipfile
from pathlib import Path

import dask
import fsspec
import psutil
import pytest
from distributed import Client, LocalCluster
from fsspec.implementations.local import LocalFileSystem
from hypothesis import given
from hypothesis import strategies as st

import scout_search
from scout_search.dask import count, find_all


def binary(max_size):
    return st.text("aaabA", max_size=max_size).map(str.encode)


@given(binary(40), binary(5), st.integers(1, 12), st.booleans())
def test_each_match_is_found_once_wherever_the_seams_fall(data, needle, blocksize, ignore_case):
    url = "memory://seams"
    fsspec.filesystem("memory").pipe_file(url, data)
    options = {"blocksize": blocksize, "ignore_ascii_case": ignore_case}
    if ignore_case:
        data = data.lower()
    folded = needle.lower() if ignore_case else needle
    with dask.config.set(scheduler="synchronous"):
        assert count(url, needle, **options) == data.count(folded)
        for overlapping in (False, True):
            right = scout_search.find_all(data, folded, overlapping=overlapping)
            assert find_all(url, needle, overlapping=overlapping, **options) == {url: right}


def test_paths_globs_and_urls(tmp_path):
    first, second, empty = tmp_path / "a[1].log", tmp_path / "b.log", tmp_path / "c.log"
    first.write_bytes("café, café, ca".encode())
    second.write_bytes("fé café".encode())
    empty.touch()
    (tmp_path / "folder.log").mkdir()
    right = {str(first): [0, 7], str(second): [4], str(empty): []}
    assert find_all(tmp_path / "*.log", "café", blocksize="1 kB") == right
    assert find_all([first, second, empty], "café") == right
    assert count([first, f"file://{tmp_path}/*.log"], "café") == 3
    assert find_all(f"file://{tmp_path}/b*", "café") == {f"file://{second}": [4]}

    with zipfile.ZipFile(tmp_path / "logs.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(second, "b.log")
    found = find_all(f"zip://*.log::{tmp_path}/logs.zip", "café", blocksize=5)
    assert found == {f"zip://b.log::{tmp_path}/logs.zip": [4]}


def test_bad_input(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, error in [
        ("missing", FileNotFoundError),
        ("*.none", FileNotFoundError),
        ("", IsADirectoryError),
        ("pipe", ValueError),
    ]:
        with pytest.raises(error, match=tmp_path.name):
            count(tmp_path / name, b"a")
    with pytest.raises(ValueError, match="blocksize"):
        count(__file__, b"a", blocksize=0)


def test_file_that_shrinks(tmp_path, monkeypatch):
    (tmp_path / "file").write_bytes(bytes(5))
    monkeypatch.setattr(LocalFileSystem, "info", lambda *_: {"type": "file", "size": 10})
    with pytest.raises(OSError, match="the file changed"):
        count(tmp_path / "file", b"a")


class WatchedFileSystem(LocalFileSystem):
    """Logs who reads, and kills the reader of the tenth block if a file named `doom` is there."""

    @classmethod
    def _strip_protocol(cls, path):
        return path.removeprefix("watched://")

    def cat_file(self, path, start=None, end=None, **options):
        folder = Path(path).parent
        with (folder / "readers").open("a") as log:
            print(os.getpid(), file=log)
        if len(readers(folder)) >= 10:
            try:
                (folder / "doom").rename(folder / f"killed-{os.getpid()}")
            except FileNotFoundError:
                pass
            else:
                os.kill(os.getpid(), signal.SIGKILL)
        return super().cat_file(path, start, end, **options)


def readers(folder):
    return [int(line) for line in (folder / "readers").read_text().split()]


@pytest.fixture(scope="module")
def client():
    fsspec.register_implementation("watched", WatchedFileSystem)
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            # Without a dashboard it still serves HTTP, in some versions on every interface.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster, timeout=120, set_as_default=False) as client,
    ):
        yield client


def test_cluster_listens_only_on_loopback(client: Client) -> None:
    client.wait_for_workers(2, timeout=120)
    pids = [os.getpid(), *client.run(os.getpid).values()]
    sockets = [socket for pid in pids for socket in psutil.Process(pid).net_connections()]
    listening = {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}
    assert listening == {"127.0.0.1"}


@pytest.mark.parametrize("kill", [False, True], ids=["undisturbed", "worker killed"])
def test_cluster(client, tmp_path, kill):
    blocksize, needle = 50_000, b"abab"
    data = bytearray(random.Random(1).choices(b"abc", k=40 * blocksize))
    for seam in range(blocksize, len(data), 3 * blocksize):
        data[seam - 3 : seam + 3] = b"ababab"
    (tmp_path / "data").write_bytes(data)
    if kill:
        (tmp_path / "doom").touch()
    client.wait_for_workers(2, timeout=120)
    workers = set(client.run(os.getpid).values())

    url = f"watched://{tmp_path}/data"
    with dask.config.set(scheduler=client):
        found = find_all(url, needle, blocksize=blocksize)
        total = count(url, needle, blocksize=blocksize)

    assert found == {url: scout_search.find_all(data, needle)}
    assert total == data.count(needle)
    assert os.getpid() not in readers(tmp_path)
    assert len(workers & set(readers(tmp_path))) == 2
    killed = {int(mark.name.removeprefix("killed-")) for mark in tmp_path.glob("killed-*")}
    assert len(killed & workers) == kill
