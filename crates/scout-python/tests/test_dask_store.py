"""Files on an object store, which moto plays on the loopback interface, are seen as they are now."""

import io
import zipfile

import boto3
import dask
import fsspec
import pytest
from moto.server import ThreadedMotoServer

from scout_search.dask import count


@pytest.fixture(scope="module")
def store():
    """The options for fsspec, and a way to write that fsspec does not see."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AWS_EC2_METADATA_DISABLED", "true")
        patch.setenv("AWS_DEFAULT_REGION", "us-east-1")
        server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
        server.start()
        url = "http://127.0.0.1:{1}".format(*server.get_host_and_port())
        keys = {"aws_access_key_id": "test", "aws_secret_access_key": "test"}
        client = boto3.client("s3", endpoint_url=url, **keys)
        client.create_bucket(Bucket="logs")
        yield (
            {"endpoint_url": url, "key": "test", "secret": "test"},
            lambda name, data: client.put_object(Bucket="logs", Key=name, Body=data),
        )
        server.stop()


@pytest.mark.parametrize("scheduler", ["threads", "synchronous"])
def test_files_that_grow_or_are_added(store, scheduler):
    options, put = store

    def counts():
        with dask.config.set(scheduler=scheduler):
            urls = [f"s3://logs/{scheduler}/{name}.log" for name in "*a"]
            found = [count(url, "x", blocksize=4, storage_options=options) for url in urls]
        # The user's own listing is kept by the same file system.
        fsspec.filesystem("s3", **options).ls(f"logs/{scheduler}")
        return found

    put(f"{scheduler}/a.log", b"x" * 5)
    assert counts() == [5, 5]
    put(f"{scheduler}/a.log", b"x" * 9)
    assert counts() == [9, 9]
    put(f"{scheduler}/b.log", b"x")
    put(f"{scheduler}/a.log", b"xx")
    assert counts() == [3, 2]


def test_an_archive_that_grows(store):
    options, put = store
    for members in [1, 3]:
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
            for member in range(members):
                archive.writestr(str(member), "x")
        put("x.zip", buffer.getvalue())
        assert count("zip://*::s3://logs/x.zip", "x", storage_options={"s3": options}) == members
        fsspec.filesystem("s3", **options).ls("logs")
