"""Small fonts of each kind that a lab may upload. All draw RARE as the same triangle."""

from io import BytesIO

from fontTools.cffLib import FDArrayIndex, FDSelect, FontDict
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection
from fontTools.ttLib.tables.TupleVariation import TupleVariation

RARE, OTHER = "\U0002a6a5", "\U0002a6a4"
# In thousandths of an em. A reader that takes the wrong glyph shows the bar, or nothing.
TRIANGLE = [(100, 0), (500, 800), (900, 0)]
BAR = [(100, 0), (100, 100), (900, 100), (900, 0)]
# Glyph 2 is RARE, while CID 2 is the bar.
SHAPES = {".notdef": BAR, "cid00002": BAR, "cid00700": TRIANGLE}


def saved(font):
    font.save(file := BytesIO())
    return file.getvalue()


def truetype(family="Rare", character=RARE, shapes=SHAPES, em=2048, fsType=0):
    builder = _builder(em, character, truetype=True)
    builder.setupGlyf({name: _drawn(TTGlyphPen(), shape, em).glyph() for name, shape in shapes.items()})
    return _finished(builder, family, fsType)


def composite():
    font = truetype(shapes=SHAPES | {"cid00002": TRIANGLE})
    pen = TTGlyphPen(font.getGlyphSet())
    pen.addComponent("cid00002", (1, 0, 0, 1, 0, 0))
    font["glyf"]["cid00700"] = pen.glyph()
    return font


def name_keyed(em=1000):
    builder = _builder(em, RARE, truetype=False)
    outlines = {
        name: _drawn(T2CharStringPen(em, None), shape, em).getCharString() for name, shape in SHAPES.items()
    }
    builder.setupCFF("Rare", {}, outlines, {})
    return _finished(builder)


def cid_keyed(em=1000):
    font = name_keyed(em)
    top, part = font["CFF "].cff[0], FontDict()
    part.Private = top.Private
    del top.Private
    top.ROS, top.CIDCount = ("Adobe", "GB1", 5), 701
    top.FDArray, top.FDSelect = FDArrayIndex(), FDSelect(format=3)
    top.FDArray.append(part)
    top.FDSelect.gidArray = [0] * len(SHAPES)
    return font


def variable_truetype(named=True):
    """Like Noto's variable fonts it is thin by default. Only at the regular weight is the triangle whole."""
    builder = FontBuilder(
        font=truetype(shapes=SHAPES | {"cid00700": [(100, 0), (500, 200), (900, 0)]}, em=1000)
    )
    _add_weights(builder, named)
    raised = [(0, 0), (0, 600), (0, 0), *[(0, 0)] * 4]
    builder.setupGvar({"cid00700": [TupleVariation({"wght": (0, 1, 1)}, raised)]})
    return builder.font


def variable_cff():
    builder = _builder(1000, RARE, truetype=False)
    _finished(builder)
    _add_weights(builder, named=True)
    bar = [100, 0, "rmoveto", 0, 100, 800, 0, 0, -100, "rlineto"]
    triangle = [100, 0, "rmoveto", 400, 200, 600, 1, "blend", 400, -200, -600, 1, "blend", "rlineto"]
    programs = {name: triangle if shape is TRIANGLE else bar for name, shape in SHAPES.items()}
    outlines = {name: T2CharString(program=list(program)) for name, program in programs.items()}
    builder.setupCFF2(outlines, regions=[{"wght": (0, 1, 1)}])
    return builder.font


def collection(second):
    """RARE is only in the second font."""
    fonts = TTCollection()
    fonts.fonts = [truetype("First", OTHER, dict.fromkeys(SHAPES, BAR)), second]
    return fonts


def coloured():
    builder = FontBuilder(font=truetype(shapes=SHAPES | {"cid00700": []}))
    builder.setupCOLR({"cid00700": [("cid00002", 0)]})
    builder.setupCPAL([[(1, 0, 0, 1)]])
    return builder.font


def _builder(em, character, truetype):
    builder = FontBuilder(em, isTTF=truetype)
    builder.setupGlyphOrder(list(SHAPES))
    builder.setupCharacterMap({ord(character): "cid00700"})
    return builder


def _drawn(pen, shape, em):
    for place, (x, y) in enumerate(shape):
        (pen.lineTo if place else pen.moveTo)((round(x * em / 1000), round(y * em / 1000)))
    if shape:
        pen.closePath()
    return pen


def _finished(builder, family="Rare", fsType=0):
    em = builder.font["head"].unitsPerEm
    builder.setupHorizontalMetrics(dict.fromkeys(SHAPES, (em, round(em / 10))))
    builder.setupHorizontalHeader(ascent=em * 4 // 5, descent=-em // 5)
    builder.setupNameTable({"familyName": family, "styleName": "Regular"})
    builder.setupOS2(fsType=fsType)
    builder.setupPost()
    return builder.font


def _add_weights(builder, named):
    builder.font["OS/2"].usWeightClass = 100
    builder.setupNameTable({"familyName": "Rare", "styleName": "Thin"})
    weights = {"Thin": 100, "Regular": 400} if named else {}
    instances = [{"stylename": name, "location": {"wght": weight}} for name, weight in weights.items()]
    builder.setupFvar([("wght", 100, 100, 400, "Weight")], instances)
