"""Serves `/`, `/docs` and everything under `/page/`. None of it needs a key or another host."""

import mimetypes
from collections.abc import Mapping
from pathlib import Path

from fastapi import APIRouter, FastAPI, HTTPException, Request, Response
from fastapi.responses import FileResponse

from app.page.files import STATIC, examples, libraries

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; object-src 'none'"
)
HEADERS = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",  # asked for again each time, so that an upgrade never mixes old and new modules
}


def mount_page(app: FastAPI) -> None:
    """Add the page and the offline API docs to an application that was built with `docs_url=None`."""
    mimetypes.add_type("text/javascript", ".js")  # the Windows registry may say text/plain, which browsers refuse
    shipped = examples()
    files = {
        **{path.relative_to(STATIC).as_posix(): path for path in STATIC.rglob("*.*")},
        **{f"libraries/{name}": path for name, path in libraries().items()},
        **{f"examples/{name}": path for name, path in shipped.items()},
    }
    router = APIRouter(include_in_schema=False)

    @router.api_route("/", methods=["GET", "HEAD"])  # monitors ask with HEAD
    def page(request: Request) -> Response:
        return _serve(request, files, "index.html")

    @router.get("/docs")
    def docs(request: Request) -> Response:
        return _serve(request, files, "docs/index.html")

    @router.get("/page/examples")
    def example_names() -> list[str]:
        return list(shipped)

    @router.get("/page/{page_file:path}")
    def file(request: Request, page_file: str) -> Response:
        return _serve(request, files, page_file)

    app.include_router(router)


def _serve(request: Request, files: Mapping[str, Path], name: str) -> Response:
    if name not in files:
        raise HTTPException(404, "The page has no such file.")
    response = FileResponse(files[name], headers=HEADERS, stat_result=files[name].stat())
    if request.headers.get("If-None-Match") == response.headers["ETag"]:
        return Response(status_code=304, headers={**HEADERS, "ETag": response.headers["ETag"]})
    return response
