"""A certificate comes from a stranger."""

import random
import zipfile

import pytest
from forging import by_sat, complete, instance, k5, k6, zipped

from satcr.checker.verify import check


def error(folder, members, method=zipfile.ZIP_STORED, **options):
    return check(zipped(folder, members, method), **options).error


def test_truncated_and_damaged_files(tmp_path):
    path = zipped(tmp_path, k6().members(), zipfile.ZIP_DEFLATED)
    data, statement, rng = path.read_bytes(), check(path).statement, random.Random(0)
    for size in range(0, len(data), 17):
        path.write_bytes(data[:size])
        assert "not an intact zip" in check(path).error
    for at in range(len(data)):
        path.write_bytes(data[:at] + bytes([data[at] ^ 1 << rng.randrange(8)]) + data[at + 1 :])
        assert check(path).statement in (None, statement)


@pytest.mark.parametrize("name", ["certificate.json", "steps.jsonl", "proofs/0.drat"])
def test_a_missing_member(name, tmp_path):
    members = by_sat().members()
    del members[name]
    assert f"the member {name} is missing" in error(tmp_path, members)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"version": 2}, "version 2 is unknown"),
        ({"version": True}, "the version must be an integer"),
        ({"format": "other"}, "not a satcr certificate"),
        ({"kind": "census"}, "kind of statement is unknown"),
        ({"lower": 1.0}, "must be an integer"),
        ({"instance": {**instance(complete(5)), "vertices": 10**11}}, "number of vertices is out of range"),
    ],
)
def test_a_bad_head(change, reason, tmp_path):
    certificate = k5()
    certificate.head.update(change)
    assert reason in certificate.check(tmp_path).error


@pytest.mark.parametrize(
    "text", ["", "[" * 100_000, "9" * 10_000, b"\xff\xfe", '{"lower": 1, "lower": 9}'], ids=len
)
@pytest.mark.parametrize("name", ["certificate.json", "steps.jsonl"])
def test_bad_json(name, text, tmp_path):
    assert "JSON" in error(tmp_path, {**k5().members(), name: text or "\n"})


def test_two_members_of_one_name(tmp_path):
    path = zipped(tmp_path, k5().members())
    with zipfile.ZipFile(path, "a") as archive, pytest.warns(UserWarning):
        archive.writestr("certificate.json", "{}")
    assert "same name" in check(path).error


def test_limits_on_unpacking(tmp_path):
    members, limit = k5().members(), {"max_bytes": 10**6}
    assert error(tmp_path, members, **limit) is None
    assert "above the limit of 1000000" in error(tmp_path, {**members, "x": bytes(10**6)}, **limit)
    assert "100 times" in error(tmp_path, {**members, "x": bytes(900_000)}, zipfile.ZIP_DEFLATED, **limit)
    assert "stored or deflated" in error(tmp_path, members, zipfile.ZIP_BZIP2)
    for name in members:
        assert "limit of 31250 bytes" in error(
            tmp_path, {**members, name: " " * 40_000 + members[name]}, **limit
        )


def test_limits_on_expansion(tmp_path):
    assert "the formula expands beyond" in by_sat().check(tmp_path, max_bytes=300_000).error
    certificate = k6()
    certificate.steps[4:4] = [certificate.step("minor")] * 1000
    assert "the lemma expands beyond" in certificate.check(tmp_path, max_bytes=10**6).error
    certificate.step("instance", 1).update(instance(complete(100)))
    assert "above the limit of 4000" in certificate.check(tmp_path).error


def test_no_member_is_written_by_its_own_name(tmp_path):
    certificate, out = by_sat(), tmp_path / "deep" / "out"
    certificate.proofs["../escaped.drat"] = certificate.proofs["proofs/0.drat"]
    assert certificate.check(tmp_path, export=out)
    certificate.step("unsatisfiable")["proof"] = "../escaped.drat"
    assert "must be named" in certificate.check(tmp_path, export=out).error
    assert {path.name for path in tmp_path.rglob("*.*")} == {"certificate.zip", "0.cnf", "0.drat"}


def test_no_text_of_the_certificate_poses_as_the_statement(tmp_path):
    certificate = k5()
    certificate.head.update(name="K13\x1b[2J", vertex_names=["\n"] * 5)
    assert certificate.check(tmp_path).statement == "cr(G) = 1 for G = g6:D~{ (5 vertices, 10 edges)"
    certificate.steps[1]["rule"] = "\x1b[2J\ncr(G) = 9"
    assert certificate.check(tmp_path).error.isprintable()


def test_a_remembered_refutation_serves_only_its_own_formula(tmp_path):
    certificate, verified = by_sat(), set()
    for _ in range(2):
        assert certificate.check(tmp_path, verified=verified)
    certificate.step("assume")["bound"] = -3
    assert not certificate.check(tmp_path, verified=verified)
    assert len(verified) == 1


def test_a_file_that_is_not_there_is_no_verdict(tmp_path):
    with pytest.raises(OSError):
        check(tmp_path / "absent.zip")
