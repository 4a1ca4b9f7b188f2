"""Sends a download under a file name that is safe in a header and on a disk."""

import re
import unicodedata
from collections.abc import Iterator
from typing import IO
from urllib.parse import quote

from fastapi import Response
from fastapi.responses import StreamingResponse

from app.api.work.downloads import Download

CHUNK_BYTES = 256 * 1024


def send(download: Download) -> Response:
    # The policy is for an SVG opened in a browser: it shares the page's origin.
    headers = {"Vary": "Accept-Encoding", "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
    if download.gzipped:
        headers["Content-Encoding"] = "gzip"
    if download.file_name:
        headers["Content-Disposition"] = attachment(download.file_name)
    if isinstance(download.content, bytes):
        return Response(download.content, headers=headers, media_type=download.media_type)
    headers["Content-Length"] = str(download.content.stat().st_size)
    file = download.content.open("rb")
    download.content.unlink()  # it stays readable while it is open, and nothing is left however the sending ends
    return StreamingResponse(_chunks(file), headers=headers, media_type=download.media_type)


def attachment(name: str) -> str:
    """RFC 6266: the name in ASCII and, where that loses letters, in UTF-8 too."""
    name = re.sub(r"[^\w.]+|\.{2,}", "-", name).lstrip(".-")
    plain = re.sub(r"[^\w.-]", "", unicodedata.normalize("NFKD", name), flags=re.ASCII).lstrip(".-")
    return f'attachment; filename="{plain}"' + ("" if plain == name else f"; filename*=UTF-8''{quote(name)}")


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        while chunk := file.read(CHUNK_BYTES):
            yield chunk
