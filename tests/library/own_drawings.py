"""Drawings that are given entity by entity, to test their files apart from the tracer."""
import ctypes
import io

import ezdxf
import numpy as np

import straight
from straight import _abi

OUTLINES, THIN, DASHED, FILLED, TEXT = range(5)
PLAIN, DOTTED, DASH_DOT, CENTRE, DASH_TWO_DOTS = range(5)


def entity(*vertices, **fields):
    """Each vertex is x and y in pixels, and perhaps a bulge. The fields are those of straight_entity."""
    return [_abi.Vertex(*vertex) for vertex in vertices], {"width": 3, "fill": 1, **fields}


def drawing_of(*entities, dpi=254, size=(1000, 800)):
    vertices = [vertex for own, _ in entities for vertex in own]
    firsts = np.cumsum([0] + [len(own) for own, _ in entities])
    structs = [_abi.Entity(**{"first": first, "count": len(own), **fields})
               for first, (own, fields) in zip(firsts, entities)]
    return straight.Drawing(_abi.Drawing(
        ctypes.sizeof(_abi.Drawing), len(structs), (_abi.Entity * len(structs))(*structs),
        len(vertices), (_abi.Vertex * len(vertices))(*vertices), ctypes.pointer(_abi.Segments(element_size=32)),
        *size, *size, dpi, dpi))


def audited(text):
    file = ezdxf.read(io.StringIO(text))
    audit = file.audit()
    assert not audit.errors and not audit.fixes
    return file
