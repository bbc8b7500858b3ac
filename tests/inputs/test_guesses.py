"""Where a reader has to guess: comments or names, collapsed tables, and what is said in notices."""

import pytest
from running import satcr

from satcr.base.errors import InputError
from satcr.inputs.sources import read_one

UTILITIES = [(supply, f"House #{i}") for supply in ("Gas", "Water", "Power") for i in (1, 2, 3)]


@pytest.fixture
def save(tmp_path):
    def write(text, name="graph"):
        (path := tmp_path / name).write_text(text)
        return path

    return write


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "edges",
    [
        UTILITIES,
        [(f"My {house}", supply) for supply, house in UTILITIES],
        [("#1", "a"), ("a", "b"), ("b", "#1")],
        [("#python", "#java"), ("#java", "#c"), ("#python", "#c")],
    ],
)
def test_a_mark_that_the_file_shows_to_be_in_a_name_is_kept(edges, separator, save):
    text = "".join(separator.join(edge) + "\n" for edge in edges)
    assert list(read_one(save(text)).instance.named_edges) == edges
    assert (
        list(read_one(save(f"# notes\nfrom{separator}to\n{text}"), format="csv").instance.named_edges)
        == edges
    )


@pytest.mark.parametrize(
    "text",
    [
        "# Nodes: 3, Edges: 3\n# From\tTo\n1\t2\n2\t3\n3\t1\n",
        "#source,target\n1,2\n2,3\n3,1\n",
        "# vertices, 3\n1,2 # first\n2,3\n3,1 #last\n",
        '"# a triangle, saved by Excel",\n1,2\n2,3\n3,1\n',
        "a,b # first, of three\nb,c\nc,a  // last\n",
        "a b #first\n#a c\nb c\n% b a\nc a\n",
    ],
)
def test_a_comment_stays_a_comment(text, save):
    instance = read_one(save(text)).instance
    assert (len(instance.vertices), len(instance.edges)) == (3, 3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target\n#1,a\n#1,b\na,b\n", "line 2: .*comment, or a row of the vertex '#1'"),
        ("a,House\nb,House #2\nc,House #2\na,b\nb,c\n", "line 2: '#2' could be a comment"),
        ("a b #1\nb a #1\n#1 a b\n", "'#1'"),
        ("a: b #1\nb: a #1\n#1: a b\n", "line 3: '#1'"),
        ("a,b\nb,c\nc,'a'\n", "single quotes"),
        ("Rom,L'Aquila\nRom,Bonn\nBonn,L’Aquila\n", "may be one vertex or two"),
        ("1,2\n#N/A,3\n2,3\n3,1\n", "line 2: .*'#N/A'"),
        ("1,2\n2,#REF!\n2,3\n3,1\n", "line 2: '#REF!' is an error"),
        ("8\n" + "4 5 6 7 8\n" * 4 + "4 1 2 3 4\n" * 4, "line 2: '8' is not a vertex"),
        ("4 5 6 7 8\n" * 4 + "4 1 2 3 4\n" * 4, "most of the table is lost.*name them in a header"),
        ("end,start,b,name\n1,0,1,start\n1,1,0,b\n0,1,1,end\n", "2 vertices and 1 edge are left"),
        ("a b\nb a\na b\na a\n", "most of the table is lost.*loops and repeats"),
        ("1: 2 1 3 1\n2: 1 1 3 2\n3: 1 1 2 2\n", "loops and repeats"),
    ],
)
def test_a_guess_that_could_lose_edges_is_refused(text, message, save):
    with pytest.raises(InputError, match=message):
        read_one(save(text))


def test_a_header_or_the_format_settles_a_collapse(save):
    text = "1,2,red,wide,old\n2,3,blue,thin,new\n"
    with pytest.raises(InputError, match="most of the table is lost"):
        read_one(save(text))
    assert len(read_one(save(text), format="csv").instance.edges) == 2
    assert len(read_one(save("from,to,colour,width,age\n" + text)).instance.edges) == 2


def test_lines_are_counted_on_after_a_cell_with_line_breaks(save):
    with pytest.raises(InputError, match="line 5: "):
        read_one(save('from,to,note\na,b,"x\n\ny"\nc,,z\nb,c,z\n'))


def test_the_extension_tells_sif_from_edges_with_a_label(save):
    text = "a binds x y\nb blocks x\nlone\n"
    assert read_one(save(text, "g.sif")).instance.vertices == ("a", "x", "y", "b", "lone")
    assert read_one(save("a b\nb c\n", "g.sif")).format == "edgelist"


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ('graph { a -- b; "b." -- c }', "'b' and 'b.' differ only by punctuation"),
        ('[("a;", "b"), ("a,", "b")]', "'a;' and 'a,' differ only by punctuation"),
        ("graph { a -- b -- c [style=invis]; c -- a }", "2 invisible edges"),
        (
            'graph { { edge [style="bold,invis"] a -- b { b -- c } c -- d [style=solid] } d -- a }',
            "2 invisible",
        ),
        ("1 2\n#1 3\n2 3\n", "1 row behind a comment mark skipped"),
    ],
)
def test_what_may_be_a_slip_gets_a_notice(text, notice, save):
    assert any(notice in found for found in read_one(save(text)).notices)


@pytest.mark.parametrize("command", ["solve", "prove"])
def test_scripts_see_the_notices_even_when_quiet(command, save):
    ran = satcr(command, str(save("0 1\n1 2\n2 0\n1 0\n2 2\n")), "--json", "-q")
    notices = ran.records[0]["notices"]
    assert notices[0] == "1 loop dropped" and notices[1].startswith("1 repeated edge merged") and not ran.err
    assert satcr(command, "K3", "--json").records[0]["notices"] == []
