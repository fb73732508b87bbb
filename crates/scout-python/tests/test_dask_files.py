"""Every way to name or store a file gives its own matches, once, under the name given."""

import gzip
import io
import os
import random
import re
import tarfile
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import fsspec
import pytest
from fsspec.implementations.local import LocalFileSystem

import scout_search
from scout_search.dask import count, find_all

NEEDLE = b"aba"
LOGS = {f"{name}.log": bytes(random.Random(name).choices(b"ab", k=3000)) for name in "abc"}


def offsets(data):
    return scout_search.find_all(data, NEEDLE)


def assert_finds_logs(url, key=None, **options):
    """`url` has a `*.log`, and each file's key has its name there."""
    right = {(key or url).replace("*.log", name): offsets(data) for name, data in LOGS.items()}
    assert find_all(url, NEEDLE, blocksize=700, **options) == right
    assert count([url, *right], NEEDLE, blocksize=700, **options) == sum(map(len, right.values()))


def tar_of(members, compression="", links=()):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode=f"w:{compression}") as archive:
        for name, data in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
        for name, kind, target in links:
            info = tarfile.TarInfo(name)
            info.type, info.linkname = kind, target
            archive.addfile(info)
    return buffer.getvalue()


def zip_of(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "logs"
    folder.mkdir()
    files = {
        **LOGS,
        "x.zip": zip_of(LOGS),
        "x.tar": tar_of(LOGS),
        "x.tgz": tar_of(LOGS, "gz"),
        **{f"x.tar.{kind}": tar_of(LOGS, kind) for kind in ("gz", "bz2", "xz")},
        "nested.tar": tar_of({"x.zip": zip_of(LOGS), "y.zip": zip_of(LOGS)}),
        "nested.zip": zip_of({"x.tar.gz": tar_of(LOGS, "gz")}),
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
        fsspec.filesystem("memory").pipe_file(f"{folder}/{name}", data)
    return folder


@pytest.mark.parametrize(
    "url",
    [
        "zip://*.log::{}/x.zip",
        "tar://*.log::{}/x.tar",
        "tar://*.log::{}/x.tgz",
        "tar://*.log::{}/x.tar.gz",
        "tar://*.log::{}/x.tar.bz2",
        "tar://*.log::file://{}/x.tar.xz",
        "tar://*.log::memory://{}/x.tar",
        "zip://*.log::memory://{}/x.zip",
        "zip://*.log::tar://x.zip::{}/nested.tar",
        "tar://*.log::zip://x.tar.gz::{}/nested.zip",
        "tar://*.log::simplecache::{}/x.tar.gz",
        "zip://*.log::filecache::file://{}/x.zip",
        "simplecache::tar://*.log::{}/x.tar",
        "simplecache::{}/*.log",
        "simplecache::file://{}/*.log",
        "simplecache://::file://{}/*.log",
        "filecache::memory://{}/*.log",
        "blockcache::file://{}/*.log",
        "simplecache::filecache::file://{}/*.log",
        "dir://*.log::{}",
        "memory://{}/*.log",
    ],
)
def test_chained_urls(folder, url):
    assert_finds_logs(url.format(folder))


def test_a_chain_given_as_options(folder, monkeypatch):
    monkeypatch.chdir(folder)
    assert_finds_logs("tar://*.log", storage_options={"fo": "x.tar"})
    options = {"target_protocol": "file"}
    assert count("simplecache://a.*", NEEDLE, storage_options=options) == len(
        offsets(LOGS["a.log"])
    )


def test_threads_do_not_share_an_archives_handle(tmp_path):
    members = {f"{n}.log": bytes(random.Random(n).choices(b"ab", k=50_000)) for n in range(8)}
    right = sum(data.count(NEEDLE) for data in members.values())
    (tmp_path / "x.tar").write_bytes(tar_of(members))
    assert count(f"tar://*.log::{tmp_path}/x.tar", NEEDLE, blocksize=500) == right
    # A file in memory has one handle, however often it is opened.
    nested = tar_of(dict.fromkeys("abcd", tar_of(members)))
    fsspec.filesystem("memory").pipe_file("nested.tar", nested)
    urls = [f"tar://*.log::tar://{name}::memory://nested.tar" for name in "abcd"]
    assert count(urls, NEEDLE, blocksize=500) == 4 * right


def test_more_archives_than_stay_open(tmp_path):
    for number in range(80):
        (tmp_path / f"{number}.tar").write_bytes(tar_of({"a": NEEDLE * number}))
    assert count([f"tar://*::{path}" for path in tmp_path.iterdir()], NEEDLE) == sum(range(80))


def test_names_in_an_archive(tmp_path):
    links = [("./d/soft.log", tarfile.SYMTYPE, "../a.log"), ("./z.log", tarfile.LNKTYPE, "./a.log")]
    links += [("./folder.log", tarfile.SYMTYPE, "d"), ("./pipe.log", tarfile.FIFOTYPE, "")]
    (tmp_path / "x.tar").write_bytes(tar_of({"./a.log": NEEDLE, "./d/b.log": b""}, links=links))
    (tmp_path / "link.tar").symlink_to("x.tar")
    url = f"tar://{{}}::{tmp_path}/x.tar".format
    assert find_all(url("**/*.log"), NEEDLE) == {url("./a.log"): [0], url("./d/b.log"): []}
    names = [
        url("d/soft.log"),
        url("a.log"),
        url("d//../*.log"),
        f"tar://z.log::{tmp_path}/link.tar",
    ]
    assert find_all(names, NEEDLE) == {names[0]: [0]}
    with pytest.raises(IsADirectoryError):
        count(url("d"), NEEDLE)
    with pytest.raises(FileNotFoundError):
        count(url("missing"), NEEDLE)
    with pytest.raises(FileNotFoundError, match="a URL for each archive"):
        count(f"tar://*::{tmp_path}/*.tar", NEEDLE)


def test_a_file_with_many_names_counts_once(folder, monkeypatch):
    monkeypatch.chdir(folder)
    (folder / "soft").symlink_to("a.log")
    (folder / "here").symlink_to(".")
    names = ["../logs/a.log", "./a.log", f"{folder}//a.log", "soft", "here/a.log", folder / "a.log"]
    names += [f"simplecache::{folder}/a.log", f"dir://a.log::{folder}", f"{folder}//./a.*"]
    assert find_all(names, NEEDLE) == {names[0]: offsets(LOGS["a.log"])}
    os.link("a.log", "hard")
    assert find_all([*names, "hard"], NEEDLE) == {names[0]: offsets(LOGS["a.log"])}


def test_two_dots_after_a_link_lead_elsewhere(folder, tmp_path):
    (folder / "inner").mkdir()
    (tmp_path / "link").symlink_to(folder / "inner")
    (tmp_path / "a.log").write_bytes(NEEDLE)
    total = count([f"{tmp_path}/a.log", f"{tmp_path}/link/../a.log"], NEEDLE)
    assert total == 1 + LOGS["a.log"].count(NEEDLE)


def test_names_on_a_file_server(folder):
    class Server(fsspec.AbstractFileSystem):
        protocol = "ftp"
        info, cat_file = LocalFileSystem().info, LocalFileSystem().cat_file

        @classmethod
        def _strip_protocol(cls, path):
            return path.removeprefix("server://host")

        def glob(self, path):
            return LocalFileSystem().glob(path)

    fsspec.register_implementation("server", Server, clobber=True)
    assert_finds_logs(f"server://host{folder}/*.log")
    names = [f"server://host{folder}/{path}" for path in ("a.log", "../logs//a.log")]
    assert list(find_all(names, NEEDLE)) == names[:1]


def test_local_globs(folder, tmp_path, monkeypatch):
    (tmp_path / "[x]").mkdir()
    (tmp_path / "[x]" / "link").symlink_to(folder)
    (folder / "loop").symlink_to(tmp_path)
    assert_finds_logs(f"{tmp_path}/**/*.log", f"{folder}/*.log")
    assert_finds_logs(f"{folder}//*.log")
    monkeypatch.chdir(tmp_path / "[x]")
    assert_finds_logs("*/*.log", f"{tmp_path}/[x]/link/*.log")


@pytest.mark.parametrize("url", ["simplecache::{}/a.log", "zip://a.log::simplecache::{}/x.zip"])
def test_a_temporary_cache_is_never_stale(folder, url):
    assert count(url.format(folder), NEEDLE) == LOGS["a.log"].count(NEEDLE)
    (folder / "a.log").write_bytes(NEEDLE)
    (folder / "x.zip").write_bytes(zip_of({"a.log": NEEDLE}))
    assert count(url.format(folder), NEEDLE) == 1


@pytest.mark.parametrize("blocksize", [3, "1 MiB"])
@pytest.mark.parametrize(
    "path", ["/proc/version", "/proc/sys/kernel/ostype", "/sys/class/net/lo/address"]
)
def test_files_whose_size_is_false(path, blocksize):
    if not os.path.exists(path):
        pytest.skip("not on this system")
    data, needles = Path(path).read_bytes(), [b"", b"\n", b"00", b"e"]
    assert count(path, needles, blocksize=blocksize) == {n: data.count(n) for n in needles}


def change_at_first_read(monkeypatch, change):
    cat_file, lock, changes = LocalFileSystem.cat_file, threading.Lock(), [change]

    def change_and_read(*arguments, **options):
        with lock:
            if changes:
                changes.pop()()
        return cat_file(*arguments, **options)

    monkeypatch.setattr(LocalFileSystem, "cat_file", change_and_read)


@pytest.mark.parametrize("blocksize", [3, 4, 5, 100])
def test_a_file_that_grows_is_read_to_its_end(tmp_path, monkeypatch, blocksize):
    path, grown = tmp_path / "log", b"ababab" * 5
    path.write_bytes(grown[:10])
    change_at_first_read(monkeypatch, lambda: path.write_bytes(grown))
    assert find_all(path, NEEDLE, blocksize=blocksize) == {str(path): offsets(grown)}


@pytest.mark.parametrize("change", ["cut", "rotated"])
def test_a_file_that_is_cut_or_rotated_is_an_error(folder, monkeypatch, change):
    path = folder / "a.log"
    cut, rotate = partial(os.truncate, path, 1000), partial(os.replace, folder / "b.log", path)
    change_at_first_read(monkeypatch, cut if change == "cut" else rotate)
    with pytest.raises(OSError, match="the file changed.* search a copy"):
        count(path, NEEDLE, blocksize=700)


class Handler(SimpleHTTPRequestHandler):
    """Serves files in the manner that its server names, and logs the ranges that it sends."""

    def send_head(self):
        path, manner = Path(self.translate_path(self.path)), self.server.manner
        if not path.is_file():
            return super().send_head()
        data = path.read_bytes()
        asked = re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", ""))
        is_range = asked and manner in ("ranges", "false length")
        if is_range:
            data = data[int(asked[1]) : int(asked[2]) + 1]
        if self.command == "GET":
            self.server.log.append(asked and int(asked[1]))
        self.send_response(206 if is_range else 200)
        if manner == "gzip":
            data = gzip.compress(data)
            self.send_header("Content-Encoding", "gzip")
        if manner != "no length":
            is_false = manner == "false length" and self.command == "HEAD"
            self.send_header("Content-Length", len(data) // 2 if is_false else len(data))
        self.send_header("Content-Type", self.guess_type(path))
        self.end_headers()
        return io.BytesIO(data)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(folder):
    class Server(ThreadingHTTPServer):
        request_queue_size = 128

    with Server(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        server.manner, server.log = "ranges", []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize("manner", ["ranges", "no ranges", "no length", "false length", "gzip"])
def test_http(server, manner):
    server.manner = manner
    assert_finds_logs(f"{server.url}/*.log")
    assert (700 in server.log) == (manner == "ranges")
    assert_finds_logs(f"zip://*.log::simplecache::{server.url}/x.zip")
    names = [f"{server.url}/{path}" for path in ("a.log", "d/../a.log", "./a.log#top", "/a.log")]
    assert find_all(names, NEEDLE) == {names[0]: offsets(LOGS["a.log"])}


def test_archives_over_http(server):
    assert_finds_logs(f"zip://*.log::{server.url}/x.zip")
    assert_finds_logs(f"tar://*.log::{server.url}/x.tar.gz")
    server.manner = "no length"
    for url in ("zip://*.log::{}/x.zip", "tar://*.log::{}/x.tar"):
        with pytest.raises(Exception, match="put simplecache:: before"):
            count(url.format(server.url), NEEDLE)


def test_http_glob_over_pages(server, folder):
    links = ["a.html", "./b.html#top", "/site/d/c.html", "d/", "d", "?C=N", "../", "mailto:x@y"]
    page = "".join(f'<a href="{link}">aba</a>' for link in links).encode()
    (folder / "site" / "d").mkdir(parents=True)
    (folder / "site" / "d" / "index.html").write_text("")
    for name in ("index.html", "a.html", "b.html", "d/c.html"):
        (folder / "site" / name).write_bytes(page)
    url = f"{server.url}/site/{{}}".format
    right = {url("a.html"): offsets(page), url("b.html"): offsets(page)}
    assert find_all(url("*.html"), NEEDLE) == right
    assert find_all(url("*"), NEEDLE) == right
    assert find_all(url("**/*.html"), NEEDLE) == right | {url("d/c.html"): offsets(page)}


@pytest.mark.parametrize("manner", ["ranges", "no ranges", "no length"])
@pytest.mark.parametrize("cache", ["simplecache", "filecache", "blockcache"])
def test_caches_with_storage(server, tmp_path, cache, manner):
    server.manner, storage = manner, tmp_path / "cache"
    options = {cache: {"cache_storage": str(storage)}}
    assert_finds_logs(f"{cache}::{server.url}/*.log", storage_options=options)
    if cache != "blockcache" or manner == "ranges":
        assert set(LOGS.values()) <= {path.read_bytes() for path in storage.iterdir()}


def test_a_cached_copy_that_was_cut_short_is_an_error(server, tmp_path):
    options = {"simplecache": {"cache_storage": str(tmp_path / "cache")}}
    search = partial(count, f"simplecache::{server.url}/a.log", NEEDLE, storage_options=options)
    assert search() == LOGS["a.log"].count(NEEDLE)
    os.truncate(next((tmp_path / "cache").iterdir()), 1000)
    with pytest.raises(OSError, match="empty the cache_storage"):
        search()


def flip(data, at):
    return data[:at] + bytes([data[at] ^ 1]) + data[at:][1:]


# Each member takes a header and six blocks.
SECOND_HEADER = 7 * 512
DAMAGED_TARS = {
    "a bit in a header": flip(tar_of(LOGS), SECOND_HEADER + 3),
    "a header of zeros": tar_of(LOGS)[:SECOND_HEADER] + bytes(512) + tar_of(LOGS)[8 * 512 :],
    "cut at a header": tar_of(LOGS)[:SECOND_HEADER],
    "cut in a header": tar_of(LOGS)[: SECOND_HEADER + 100],
    "two in one file": tar_of(LOGS) * 2,
    "a bit in stored text": flip(gzip.compress(tar_of(LOGS), 0), 1000),
    "a bit in a checksum": flip(tar_of(LOGS, "gz"), -6),
    "cut in a checksum": tar_of(LOGS, "gz")[:-4],
}


@pytest.mark.parametrize("damage", DAMAGED_TARS)
def test_a_damaged_tar_is_an_error(tmp_path, damage):
    data = DAMAGED_TARS[damage]
    path = tmp_path / ("x.tar.gz" if data.startswith(b"\x1f") else "x.tar")
    path.write_bytes(data)
    with pytest.raises(OSError, match=f"{path.name}: .* damaged"):
        count(f"tar://*.log::{path}", NEEDLE)
