"""From a file's bytes to its text, and from JSON text to exact numbers."""

import gzip
import io
import os
import re
import zipfile
from decimal import Decimal
from fractions import Fraction

import pytest

from refimpl import InputError
from refimpl.formats.archives import members_of
from refimpl.formats.json_lines import entry_places
from refimpl.kernel import json_text
from refimpl.kernel.certificates import plain
from refimpl.kernel.source import Source
from refimpl.problems import limits


def zipped(**members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data)  # with a fixed date
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "text", "guessed"),
    [
        ("é b".encode(), "é b", False),
        *(("é b".encode(name), "é b", False) for name in ("utf-8-sig", "utf-16", "utf-32")),
        *(("ab cd".encode(name), "ab cd", False) for name in ("utf-16-le", "utf-16-be")),
        *(("aбb".encode(name), "aбb", False) for name in ("utf-16-le", "utf-16-be")),  # noqa: RUF001
        (b"a\r\nb\rc\x1a", "a\nb\nc", False),
        (b"caf\xe9", "café", True),
        (b'<?xml encoding="cp1251"?>\xe6', '<?xml encoding="cp1251"?>ж', True),
    ],
)
def test_text_is_decoded_and_a_guess_is_noted(data, text, guessed):
    source = Source("name", data)
    assert (source.text, bool(source.notes.choices), source.notes.origin) == (text, guessed, "name")


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b" \n", None, "the file is empty"),
        (b"abcdefg\0", None, "not a text file"),
        (b"a\0bc", None, "not a text file"),
        (b"\na\n\xe6\xe6\xe6\xe6\n", None, "line 3: not UTF-8"),
        (b"\na\n\xe6\n", "ascii", "line 3: not ascii text"),
        (b"\na\n", "undefined", "line 1: not undefined text"),  # an error with no position
        (b"a", "no-such", "unknown encoding"),
    ],
)
def test_what_is_no_text_is_refused(data, encoding, message):
    with pytest.raises(InputError, match=message):
        Source("name", data, encoding).text  # noqa: B018


def test_a_mark_outranks_the_flag_and_lines_count_from_one():
    assert Source("name", "é".encode("utf-16"), "cp1251").text == "é"
    assert list(Source("name", b"\xe6\nb", "cp1251").lines()) == [(1, "ж"), (2, "b")]


def test_gzip_is_unpacked(file):
    source = Source.open(file(gzip.compress(b"a b"), "Graph.CSV.gz"))
    assert (source.data, source.suffix, source.notes.choices) == (b"a b", ".csv", ["gzip"])
    with pytest.raises(InputError, match="damaged or cut short"):
        Source.open(file(gzip.compress(b"a b")[:-4]))


@pytest.mark.parametrize(("path", "message"), [("absent", "No such file"), ("a\0", "null byte")])
def test_a_file_that_cannot_be_opened_is_named(tmp_path, path, message):
    with pytest.raises(InputError, match=f"^{re.escape(str(tmp_path / path))}: .*{message}"):
        Source.open(tmp_path / path)


@pytest.fixture
def piped():
    """Reads these bytes as standard input."""
    saved = os.dup(0)

    def read(data):
        out, into = os.pipe()
        os.write(into, data)
        os.dup2(out, 0)
        os.close(into)
        os.close(out)
        return Source.open("-")

    yield read
    os.dup2(saved, 0)
    os.close(saved)


def test_standard_input_is_read_and_left_open(piped):
    source = piped(b"a b")
    assert (source.name, source.data, os.read(0, 1)) == ("standard input", b"a b", b"")


def test_sizes_are_allowed_up_to_their_limits_and_no_further(file, piped, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 200)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 300)
    for read, size, message in [
        (lambda data: Source.open(file(data)).data, 200, "201 bytes are more"),
        (lambda data: piped(data).data, 200, "it is larger"),
        (lambda data: Source.open(file(gzip.compress(data))).data, 300, "it unpacks to more"),
        (lambda data: members_of(Source("name", zipped(a=data)))["a"], 300, "301 unpacked bytes"),
    ]:
        assert read(b"a" * size) == b"a" * size
        with pytest.raises(InputError, match=message):
            read(b"a" * (size + 1))


@pytest.mark.parametrize(
    "data", [zipped(a=b"text")[:-9], zipped(a=b"text").replace(b"text", b"tent")]
)
def test_a_damaged_archive_is_refused(data):
    with pytest.raises(InputError, match="the zip archive is damaged"):
        members_of(Source("name", data))


@pytest.mark.parametrize(
    ("text", "is_json"),
    [(" [[1]]", True), ('log\n{"a": 1}', True), ("[section]", False), ("a b", False)],
)
def test_json_is_recognised(text, is_json):
    assert json_text.is_json(text) is is_json


def test_json_is_read_exactly_up_to_the_limit_on_nesting():
    assert json_text.loads('[0.1, "[[["]') == [Decimal("0.1"), "[[["]
    assert json_text.loads("1") == 1
    deepest = "[" * limits.NESTING + "]" * limits.NESTING
    assert len(json_text.loads(deepest)) == 1
    assert len(json_text.loads(f"[{'[],' * 2 * limits.NESTING}[]]")) == 2 * limits.NESTING + 1
    with pytest.raises(InputError, match="51 levels of nesting"):
        json_text.loads(f"[[], {deepest}]")


def test_a_string_neither_adds_to_the_nesting_nor_hides_it():
    brackets = "[" * 2 * limits.NESTING
    assert json_text.loads(f'["{brackets}"]') == [brackets]
    with pytest.raises(InputError, match="51 levels of nesting"):
        json_text.loads(f'["]", {"[" * limits.NESTING}{"]" * limits.NESTING}]')


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": 1, "b": 2, "b": 3}', "the key 'b' is given twice"),
        ("[1,\n", r"line 2: not valid JSON: .*cut short\?$"),
        ("[1,", r"cut short\?$"),
        ("[1 2]", "delimiter$"),
        ("1" * 5000, "past the limits"),
    ],
    ids=lambda given: given[:12],
)
def test_bad_json_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        json_text.loads(text)


def test_an_entry_is_placed_on_its_line_if_its_list_is_the_only_one():
    place = entry_places('\n{"edges": [[0, 1],\n[1, 2],\n\n[2, 3]]}', "edges")
    assert [place(0), place(2)] == ["line 2, edge 1", "line 5, edge 3"]
    assert entry_places('[{"edges": []}, {"edges": []}]', "edges")(0) == "edge 1"


def test_values_are_made_plain():
    given = {"a": [None, "b", 1, 0.5, Fraction(1, 3), (1, 2)]}
    assert plain(given) == {"a": [None, "b", 1, 0.5, "1/3", "(1, 2)"]}
    assert json_text.dumps({"a": [1], "b": 2}) == '{"a": [1],\n "b": 2}\n'
