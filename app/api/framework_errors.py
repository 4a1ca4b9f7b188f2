"""FastAPI would answer these two kinds of error in its own way. Raised again, they become problems like all others."""

from http import HTTPMethod
from typing import NoReturn

from fastapi import Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.routing import Match

from app.api.errors import Refusal
from app.faults import MAX_FAULTS, Fault, InvalidInput, excerpt


async def refuse_route(request: Request, error: HTTPException) -> NoReturn:
    headers = {"Allow": _allowed_methods(request)} if error.status_code == 405 else error.headers
    detail = f"{error.detail.rstrip('.')}: {request.method} {excerpt(request.scope['path'])}"
    raise Refusal(error.status_code, detail, headers)


async def refuse_parameters(request: Request, error: RequestValidationError) -> NoReturn:
    faults = []
    for found in error.errors()[:MAX_FAULTS]:
        name = str(excerpt(found["loc"][-1]))
        message = "is not a parameter of this route" if found["type"] == "extra_forbidden" else found["msg"]
        faults.append(Fault(message=message, path=name, value=excerpt(found["input"])))
    raise InvalidInput(faults)


def _allowed_methods(request: Request) -> str:
    """Starlette lists only those of the first route that has the path."""

    def is_allowed(method: str) -> bool:
        scope = {"type": "http", "path": request.scope["path"], "method": method, "headers": []}
        return any(route.matches(scope)[0] is Match.FULL for route in request.app.routes)

    return ", ".join(filter(is_allowed, HTTPMethod))
