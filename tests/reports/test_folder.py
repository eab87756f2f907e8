import errno
import json
import os
import shutil
from hashlib import sha256

import pytest

from obo_console import reports
from obo_console.market.errors import OboError
from obo_console.reports.formats import WRITERS
from tests.reports.books import EVERY_DESK, IBM, pack_of


@pytest.fixture(scope="module")
def full():
    return pack_of(EVERY_DESK)


@pytest.fixture(scope="module")
def small():
    return pack_of(IBM)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "packs" / "today"


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def no_room(*arguments):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def test_the_manifest_has_each_files_hash_and_the_journals(full, out):
    written = reports.write(full, out, ["csv"])
    files = contents(out)
    assert sorted(written) == sorted(out.iterdir())
    manifest = json.loads(files.pop("manifest.json"))
    assert manifest["files"] == {name: sha256(data).hexdigest() for name, data in files.items()}
    assert (manifest["record"], manifest["hash"]) == (full.record, full.hash)


def test_a_new_pack_replaces_all_of_the_old_and_nothing_else(full, small, out, tmp_path):
    reports.write(full, out, ["csv", "html"])
    mine = {"notes.txt": b"mine", "statement-099.csv": b"mine too", "statement-002.csv": b"annotated"}
    for name, data in mine.items():
        (out / name).write_bytes(data)
    reports.write(small, out, ["csv"])
    reports.write(small, tmp_path / "fresh", ["csv"])
    assert contents(out) == contents(tmp_path / "fresh") | mine


def test_another_format_of_the_same_pack_is_added_to_it(small, out, tmp_path):
    for kind in ("csv", "xlsx", "csv"):
        reports.write(small, out, [kind])
    reports.write(small, tmp_path / "together", ["csv", "xlsx"])
    assert contents(out) == contents(tmp_path / "together")


@pytest.mark.parametrize("name", ["trades.csv", "manifest.json"])
@pytest.mark.parametrize("after_a_pack", [False, True])
def test_a_users_own_file_is_never_overwritten(small, out, name, after_a_pack):
    reports.write(small, out, ["csv"]) if after_a_pack else out.mkdir(parents=True)
    (out / name).write_text("mine")
    before = contents(out)
    with pytest.raises(OboError, match="Nothing was overwritten"):
        reports.write(small, out, ["csv"])
    assert contents(out) == before


def test_a_manifest_cannot_name_a_file_outside_its_folder(small, full, out):
    reports.write(small, out, ["html"])
    (outside := out.parent / "keep.txt").write_bytes(b"mine")
    manifest = json.loads((out / "manifest.json").read_bytes())
    manifest["files"]["../keep.txt"] = sha256(b"mine").hexdigest()
    (out / "manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(OboError, match="Nothing was overwritten"):
        reports.write(full, out, ["html"])
    assert outside.read_bytes() == b"mine"


def test_a_full_disk_leaves_no_new_pack_and_spoils_no_old_one(full, small, out, monkeypatch):
    monkeypatch.setitem(WRITERS, "txt", no_room)
    with pytest.raises(OboError, match="No space left"):
        reports.write(full, out, ["csv", "txt"])
    assert not out.parent.exists()
    reports.write(small, out, ["csv"])
    before = contents(out)
    with pytest.raises(OboError, match="No space left"):
        reports.write(full, out, ["csv", "txt"])
    assert contents(out) == before


@pytest.mark.parametrize("moves", range(4))
def test_an_exchange_of_files_that_fails_or_is_killed_is_undone(full, small, out, tmp_path, monkeypatch, moves):
    reports.write(small, out, ["html"])
    before, killed, replace, steps = contents(out), tmp_path / "killed", os.replace, iter(range(99))

    def fail_once(source, target):
        if next(steps) == moves:
            shutil.copytree(out, killed)  # As a kill would leave it.
            no_room()
        replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", fail_once)
        with pytest.raises(OboError, match="Nothing there has changed"):
            reports.write(full, out, ["html"])
    assert contents(out) == before
    assert (killed / "manifest.json").exists() == (moves == 0)
    for folder in (out, killed):
        reports.write(full, folder, ["html"])
    assert contents(killed) == contents(out)


def test_two_exports_do_not_share_a_folder(small, out):
    def export_again(done, total):
        with pytest.raises(OboError, match="Another pack is being written"):
            reports.write(small, out, ["csv"])
        told.append((done, total))

    told = []
    reports.write(small, out, ["csv", "txt"], export_again)
    assert told == sorted(told)
    assert told[-1][0] == told[-1][1] > 0


@pytest.mark.parametrize("formats", [["pdf"], [], ["csv", "xls"]])
def test_an_unknown_format_writes_nothing(small, out, formats):
    with pytest.raises(OboError, match="csv, json, xlsx, html, txt"):
        reports.write(small, out, formats)
    assert not out.parent.exists()


def test_a_file_is_no_folder(small, tmp_path):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(OboError, match="it is a file, not a folder"):
        reports.write(small, tmp_path / "file", ["csv"])
