"""A real cluster of local processes gives exact results, even if a worker dies."""

import gzip
import os
import random
import signal
import tarfile
from itertools import product
from pathlib import Path

import dask
import dask.dataframe as dd
import fsspec
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster
from fsspec.implementations.local import LocalFileSystem

import scout_search
from scout_search.dask import count, find_all

BLOCKS, BLOCKSIZE = 40, 5_000
# Many overlap themselves and each other, and together they are too long to travel with each task.
NEEDLES = [b"a", b"aa", b"abab", *map(bytes, product(b"abc", repeat=5))]
PATIENCE = {
    "distributed.deploy.lost-worker-timeout": "10 minutes",
    "distributed.comm.timeouts.connect": "2 minutes",
    "distributed.comm.timeouts.tcp": "2 minutes",
}


class WatchedFileSystem(LocalFileSystem):
    """Logs who reads what. If a file named `doom` is there, a worker dies at its fifth block."""

    @classmethod
    def _strip_protocol(cls, path):
        return path.removeprefix("watched://")

    def cat_file(self, path, start=None, end=None, **options):
        folder = Path(path).parent
        with (folder / "reads").open("a") as log:
            log.write(f"{os.getpid()} {start}\n")
        if [pid for pid, _ in reads(folder)].count(os.getpid()) == 5:
            try:
                (folder / "doom").rename(folder / f"killed-{os.getpid()}")
            except FileNotFoundError:
                pass
            else:
                os.kill(os.getpid(), signal.SIGKILL)
        return super().cat_file(path, start, end, **options)


def reads(folder):
    return [tuple(map(int, line.split())) for line in (folder / "reads").read_text().splitlines()]


@pytest.fixture(scope="module")
def client():
    fsspec.register_implementation("watched", WatchedFileSystem)
    with (
        # On a busy machine, a killed worker's successor would be given up before it has started.
        dask.config.set(PATIENCE),
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            memory_limit=None,
            host="127.0.0.1",
            dashboard_address=None,
            # Without a dashboard it still serves HTTP, in some versions on every interface.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster, timeout=120) as client,
    ):
        yield client


def test_cluster_listens_only_on_loopback(client: Client) -> None:
    client.wait_for_workers(2, timeout=120)
    pids = [os.getpid(), *client.run(os.getpid).values()]
    sockets = [socket for pid in pids for socket in psutil.Process(pid).net_connections()]
    listening = {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}
    assert listening == {"127.0.0.1"}


@pytest.fixture
def data(tmp_path):
    data = bytearray(random.Random(1).choices(b"abc", k=BLOCKS * BLOCKSIZE))
    for seam in range(BLOCKSIZE, len(data), 3 * BLOCKSIZE):
        data[seam - 3 : seam + 3] = b"ababab"
    (tmp_path / "data").write_bytes(data)
    return data


def test_workers_read_each_block_once(client, tmp_path, data):
    client.wait_for_workers(2, timeout=120)
    url = f"watched://{tmp_path}/data"
    assert count(url, b"abab", blocksize=BLOCKSIZE) == data.count(b"abab")
    pids, starts = zip(*reads(tmp_path), strict=True)
    assert set(pids) == set(client.run(os.getpid).values())
    assert sorted(starts) == list(range(0, len(data), BLOCKSIZE))


def test_archive(client, tmp_path, data):
    with tarfile.open(tmp_path / "data.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "data", "a")
        archive.add(tmp_path / "data", "b")
    counts = count(f"tar://*::{tmp_path}/data.tar.gz", NEEDLES, blocksize=BLOCKSIZE)
    assert counts == {needle: 2 * data.count(needle) for needle in NEEDLES}


def test_compressed_files(client, tmp_path, data):
    (tmp_path / "data.1").write_bytes(gzip.compress(data))
    counts = count(tmp_path / "data*", NEEDLES, blocksize=BLOCKSIZE, compression="infer")
    assert counts == {needle: 2 * data.count(needle) for needle in NEEDLES}
    with pytest.warns(UserWarning, match='data.1 is in the gzip format.*compression="infer"'):
        count(tmp_path / "data*", NEEDLES, blocksize=BLOCKSIZE)


def test_tagging_and_redacting_a_frame_of_parquet_files(client, tmp_path):
    names = [f"Name{number}" for number in range(500)]
    rows = [None if row % 7 == 0 else f"to name{row} from name{row + 1}s" for row in range(600)]
    for part in range(4):
        pd.DataFrame({"text": rows})[part * 150 :][:150].to_parquet(tmp_path / f"{part}.parquet")
    finder = scout_search.MultiFinder(names, ignore_case=True, whole_words=True)

    frame = dd.read_parquet(tmp_path)
    frame = frame.assign(tags=frame.text.scout.extract(finder))
    frame = frame[frame.text.scout.contains(finder)]
    frame = frame.assign(text=frame.text.scout.replace(finder, "***"))
    assert frame.npartitions == 4
    frame.to_parquet(tmp_path / "out")

    kept = [row for row in range(500) if row % 7]
    written = pd.read_parquet(tmp_path / "out", dtype_backend="pyarrow")
    assert written.tags.tolist() == [[f"Name{row}"] for row in kept]
    assert written.text.tolist() == [f"to *** from name{row + 1}s" for row in kept]
    with pytest.raises(TypeError, match=r"import scout_search.dask.*\.scout"):
        finder.contains(frame.text)


@pytest.mark.parametrize("search", [count, find_all])
def test_worker_killed_midway(client, tmp_path, data, search):
    (tmp_path / "doom").touch()
    client.wait_for_workers(2, timeout=120)
    url = f"watched://{tmp_path}/data"
    found = search(url, NEEDLES, blocksize=BLOCKSIZE)

    if search is count:
        assert found == {needle: data.count(needle) for needle in NEEDLES}
    else:
        assert found == {url: {needle: scout_search.find_all(data, needle) for needle in NEEDLES}}
    (mark,) = tmp_path.glob("killed-*")
    victim = int(mark.name.removeprefix("killed-"))
    assert victim != os.getpid()
    assert victim not in client.run(os.getpid).values()
    # It had searched four blocks and died in a fifth, which another worker then had to read.
    log = reads(tmp_path)
    own = [index for index, (pid, _) in enumerate(log) if pid == victim]
    assert len(own) == 5
    assert log[own[-1]][1] in [start for _, start in log[own[-1] + 1 :]]
