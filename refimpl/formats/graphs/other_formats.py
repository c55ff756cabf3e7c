"""Formats that refimpl does not read. They are named, so that none is taken for a table."""

import re
from collections.abc import Callable

from refimpl.formats.archives import archive_of
from refimpl.formats.graphs.xml_tree import root_tag
from refimpl.kernel.source import Source
from refimpl.problems.errors import InputError, excerpt, some
from refimpl.problems.numbers import looks_numeric

_AS_GRAPH = "save the graph as GraphML, GML or an edge list"
_AS_TABLE = "save the data as CSV, xlsx or .npy"
_UNPACK = "unpack it first"

_BINARY = (
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", _AS_TABLE),
    (rb"\x89HDF\r\n", "an HDF5 file", _AS_TABLE),
    (rb"PAR1\x15", "a Parquet file", _AS_TABLE),
    (rb"ARROW1\0", "an Arrow or Feather file", _AS_TABLE),
    (rb"\xd0\xcf\x11\xe0", "an old Excel or Office file (.xls)", _AS_TABLE),
    (rb"SQLite format 3\0", "an SQLite database", _AS_TABLE),
    (rb"(RD[XA]\d\n)?X\n\0\0\0", "an R data file", _AS_TABLE),
    (rb"\x80[\x02-\x05]", "a Python pickle", _AS_TABLE),
    (rb"%PDF-\d", "a PDF document", _AS_TABLE),
    (rb"\xe2\x9b\xbe gt", "a graph-tool file", _AS_GRAPH),
    (rb"BZh[1-9]1AY&SY", "a bzip2 file", _UNPACK),
    (rb"\xfd7zXZ\0", "an xz file", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard file", _UNPACK),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"(?s).{257}ustar[\0 ]", "a tar archive", _UNPACK),
)

# Each is matched at the start of the text, so a table may mention any of these words.
# An atomic group, since early releases of Python 3.11 get a group's *+ wrong.
_REMARKS = r"(?>(?:\s|#.*+|//.*+|/\*[\s\S]*?\*/)*)"
_LGF_SECTION = r"@(?:nodes|red_nodes|blue_nodes|arcs|edges|attributes)"
_DOT_NAME = r'(?:\s+[\w.]+|\s*"[^"]*")'
_MARKED = {
    "Graphviz's DOT": rf"{_REMARKS}(?:strict\s+)?(?:di)?graph{_DOT_NAME}?\s*\{{(?!['}}])",
    "LEMON's LGF": rf"{_REMARKS}{_LGF_SECTION}(?:[ \t]*\n|[ \t]+\w+\n[\s\S]*\n{_LGF_SECTION}\s)",
    "LEDA's graph format": rf"{_REMARKS}LEDA\.GRAPH[ \t]*\n",
    "graph6": r"\s*>>graph6<<",
    "sparse6": r"\s*>>sparse6<<",
    "digraph6": r"\s*>>digraph6<<",
    "UCINET's DL": r"\s*dl[\s,]+n[rc]?\s*=",
    "Tulip's TLP": r'\s*\(tlp\s+"',
    "GUESS's GDF": r"\s*nodedef>",
    "Netdraw's VNA": r"\s*\*(?:node|tie) data[ \t]*\n",
    "SteinLib's STP": r"\s*33D32945 STP",
    "TSPLIB": r"\s*(?:[A-Z_]+[ \t]*:.*\n\s*)+[A-Z_]+_SECTION\s",
    "Harwell-Boeing": r".*\n[ \d]+\n[RCPI][SUHZR][AE](?: +\d+){3,4} *\n *\(",
    "Octave's sparse text": r"(?:#.*\n)*# type: sparse",
}
_JSON = {
    "adjacency": "networkx's adjacency JSON",
    "elements": "Cytoscape's JSON",
    "children": "a tree in JSON",
    "graph": "the JSON Graph Format",
    "graphs": "the JSON Graph Format",
}


def refuse_binary(source: Source) -> None:
    """For a file that is neither a workbook nor numpy's."""
    if source.is_archive:
        _refuse_archive(source)
    for magic, name, advice in _BINARY:
        if re.match(magic, source.data):
            raise InputError(f"this is {name}, which refimpl does not read; {advice}")
    if source.suffix == ".mat" and b"\0\0\0" in source.data[:20]:  # version 4 has no mark
        raise InputError(f"this is a MATLAB file, which refimpl does not read; {_AS_TABLE}")


def _refuse_archive(source: Source) -> None:
    names = archive_of(source).namelist()
    if "mimetype" in names and "content.xml" in names:
        raise InputError(f"this is an OpenDocument file, which refimpl does not read; {_AS_TABLE}")
    held = some(list(map(excerpt, names)), 3) or "nothing"
    raise InputError(f"this is a zip archive that holds {held}; {_UNPACK}")


def refuse_marked_text(text: str) -> None:
    for name, start in _MARKED.items():
        if re.match(start, text[:65536], re.IGNORECASE):
            raise InputError(f"this is {name}, which refimpl does not read; {_AS_GRAPH}")
    if (tag := root_tag(text)) == "":
        raise InputError("this XML has no element; is the file cut short?")
    if tag not in (None, "graphml", "gexf"):
        raise InputError(f"this is XML with the root <{tag}>, not GraphML or GEXF; {_AS_GRAPH}")


def refuse_json(document: object) -> None:
    """For a document without "edges"."""
    for key, name in _JSON.items():
        part = document.get(key) if isinstance(document, dict) else None
        is_nested = isinstance(part, list) and any(isinstance(item, dict | list) for item in part)
        if is_nested or (isinstance(part, dict) and isinstance(part.get("nodes"), dict | list)):
            raise InputError(
                f"this is {name}, which refimpl does not read; save it as node-link JSON"
            )


def refuse_unmarked_text(source: Source) -> None:
    """Nothing marks these formats, so the test is that the whole file is consistent with one."""
    for name, (suffixes, fits) in _UNMARKED.items():
        if fits(source.text, source.suffix in suffixes):
            raise InputError(
                f"this looks like {name}, which refimpl does not read; {_AS_GRAPH}. "
                "If it is a table, add --format edges or --format matrix"
            )


def _lines(text: str) -> list[list[str]]:
    return [words for line in text.split("\n") if (words := line.split())]


def _is_lgl(text: str, is_named_so: bool) -> bool:
    """`# NODE`, then a line for each neighbour, perhaps with a weight."""
    if not re.match(r"\s*# \S+[ \t]*\n", text):
        return False
    lines = _lines(text)
    hubs = [words[-1] for words in lines if words[0] == "#"]
    others = [words for words in lines if words[0] != "#"]
    if any(len(words) > 2 for words in lines) or not all(
        all(map(looks_numeric, weight)) and not re.search("[,;|]", name) for name, *weight in others
    ):
        return False
    # A word above a table of numbers is a remark, and no node.
    is_node = hubs[0].isdigit() or not all(looks_numeric(name) for name, *_ in others)
    return is_named_so or is_node or any(words[0] == "#" for words in lines[len(hubs) :])


def _is_graph6(text: str, is_named_so: bool) -> bool:
    """One word to a graph, whose first letter gives the number of nodes and so the length."""
    if not re.fullmatch(r"(?:\s*+[?-~]++)++\s*", text) or " " in text.strip() or "\t" in text:
        return False
    sizes = ((ord(word[0]) - 63, len(word)) for word in text.split())
    return is_named_so or all(n == 63 or size == 1 + (n * (n - 1) + 11) // 12 for n, size in sizes)


def _is_sparse6(text: str, is_named_so: bool) -> bool:
    return re.fullmatch(r"(?:\s*+[:&][?-~]++(?=[ \t]*$))++\s*", text, re.MULTILINE) is not None


def _is_tgf(text: str, is_named_so: bool) -> bool:
    """Nodes, a line with `#` alone, and edges between those nodes."""
    parts = re.split(r"\n#[ \t]*\n", text, maxsplit=2)
    if len(parts) != 2:
        return False
    nodes, edges = map(_lines, parts)
    ids = {words[0] for words in nodes}
    is_declared = all(len(words) > 1 and ids.issuperset(words[:2]) for words in edges)
    return bool(edges) and is_declared and (is_named_so or len(ids) == len(nodes))


def _is_adjacency_list(text: str, is_named_so: bool) -> bool:
    """networkx dates these files. With one neighbour to a line, it is an edge list as well."""
    if not (is_named_so or re.match(r"#.*\n# GMT .*\n#", text)):
        return False
    rows = [words for words in _lines(text) if not words[0].startswith("#")]
    return any(len(words) != 2 or words[1].startswith("{") for words in rows)


_UNMARKED: dict[str, tuple[tuple[str, ...], Callable[[str, bool], bool]]] = {
    "LGL": ((".lgl",), _is_lgl),
    "graph6": ((".g6", ".graph6"), _is_graph6),
    "sparse6 or digraph6": ((), _is_sparse6),
    "Trivial Graph Format (TGF)": ((".tgf",), _is_tgf),
    "networkx's adjacency list": ((".adjlist",), _is_adjacency_list),
}
