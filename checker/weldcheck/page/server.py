"""The page's routes, and who may use them. The server keeps nothing between requests."""

import asyncio
import json
from collections.abc import Awaitable, Callable
from importlib.resources import files
from typing import Any

from pydantic import Base64Bytes, BaseModel, Field, ValidationError
from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from weldcheck.findings import InputError
from weldcheck.page import answers, documents
from weldcheck.page.answers import Work
from weldcheck.page.engine import Engine
from weldcheck.page.form import form
from weldcheck.page.markup import fragment, front_page
from weldcheck.rulebook.browse.trade_words import rank_types
from weldcheck.rulebook.evaluate.scenarios import AbandonedError, abandoned_when

LARGEST_UPLOAD = 20 * 10**6
# Files travel as Base64, with the design beside them.
_LARGEST_REQUEST = LARGEST_UPLOAD * 3 // 2
_MEDIA_TYPES = {"js": "text/javascript", "css": "text/css"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class _Body(BaseModel):
    name: str = Field("design.json", max_length=255, pattern=r"^[^\x00]+\.json$")
    design: dict[str, Any] = {}
    files: dict[str, Base64Bytes] = {}
    joint: int = Field(0, ge=0)
    text: str = ""

    def work(self) -> Work:
        joints = self.design.get("joints")
        listed = isinstance(joints, list) and all(isinstance(each, dict) for each in joints)
        if not listed or not self.joint < len(self.design["joints"]) <= documents.MOST_JOINTS:
            raise _RefusedError(400, f"The page holds 1 to {documents.MOST_JOINTS} joints.")
        return Work(self.name, self.design, self.files, self.joint)


class _RefusedError(Exception):
    def __init__(self, status: int, message: str) -> None:
        self.status, self.message = status, message


_ACTIONS: dict[str, Callable[[Engine, _Body], dict[str, Any]]] = {
    "answer": lambda engine, body: answers.answer(engine, body.work()),
    "classes": lambda engine, body: answers.classes(engine, body.work()),
    "codes": lambda engine, body: answers.other_codes(engine, body.work()),
    "verdicts": lambda engine, body: documents.verdicts(engine, body.work()),
    "design": lambda engine, body: documents.saved(engine, body.work()),
    "report": lambda engine, body: documents.report(engine, body.work()),
    "open": lambda engine, body: documents.opened(engine, body.files),
    "spectrum": lambda _, body: documents.pasted_spectrum(body.text),
    "types": lambda _, body: {"types": rank_types(body.text[:200])},
}


def application(engine: Engine, port: int, is_ending: Callable[[], bool]) -> Starlette:
    # A browser leaves port 80 out of an address.
    hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    def guarded(path: str, method: str, respond: Callable[[Request], Awaitable[Response]]) -> Route:
        async def endpoint(request: Request) -> Response:
            host, origin = request.headers.get("host"), request.headers.get("origin")
            try:
                # Another site may lend its name to this address, or send requests to it.
                if host not in hosts or origin not in (None, f"http://{host}"):
                    raise _RefusedError(403, f"Open the page at http://127.0.0.1:{port}/.")
                response = await respond(request)
            except _RefusedError as refusal:
                response = PlainTextResponse(refusal.message, refusal.status)
            response.headers.update(_HEADERS)
            return response

        return Route(path, endpoint, methods=[method])

    def fixed(path: str, content: str, media_type: str) -> Route:
        async def respond(_: Request) -> Response:
            return Response(content, media_type=media_type)

        return guarded(path, "GET", respond)

    def action(name: str) -> Route:
        async def respond(request: Request) -> Response:
            content = await _content(request)
            # A barely described joint takes long. The page hangs up when it is edited again.
            hung_up = asyncio.ensure_future(request.receive())
            try:
                with abandoned_when(lambda: hung_up.done() or is_ending()):
                    return await asyncio.to_thread(_acted, name, engine, content)
            finally:
                hung_up.cancel()

        return guarded(f"/{name}", "POST", respond)

    routes = [fixed("/", front_page(form(engine), LARGEST_UPLOAD), "text/html")]
    for file in (files(__package__) / "static").iterdir():
        if media_type := _MEDIA_TYPES.get(file.name.rpartition(".")[2]):
            routes.append(fixed(f"/{file.name}", file.read_text(encoding="utf-8"), media_type))
    return Starlette(routes=[*routes, *map(action, _ACTIONS)])


async def _content(request: Request) -> bytes:
    length = request.headers.get("content-length", "")
    if not length.isdecimal():
        raise _RefusedError(411, "A request must state its length.")
    if int(length) > _LARGEST_REQUEST:
        raise _too_large()
    try:
        return await request.body()
    except ClientDisconnect:
        raise _RefusedError(400, "The request was broken off.") from None


def _acted(name: str, engine: Engine, content: bytes) -> Response:
    try:
        body = _Body.model_validate_json(content)
    except ValidationError as error:
        told = error.errors(include_input=False)[0]["msg"]
        raise _RefusedError(400, f"The request cannot be read: {told}.") from None
    if sum(map(len, body.files.values())) > LARGEST_UPLOAD:
        raise _too_large()
    try:
        result = _ACTIONS[name](engine, body)
    except InputError as error:
        result = {"refused": fragment("refusal", findings=error.findings)}
    except _RefusedError:
        raise
    except AbandonedError:
        raise _RefusedError(503, "weldcheck was ended before it had an answer.") from None
    except Exception as error:
        message = f"weldcheck itself failed, so there is no verdict: {error!r}. Please report it."
        raise _RefusedError(500, message) from error
    return Response(json.dumps(result, default=str), media_type="application/json")


def _too_large() -> _RefusedError:
    limit = f"The page takes files of at most {LARGEST_UPLOAD // 10**6} MB in all."
    return _RefusedError(413, f"{limit} `weldcheck check` takes larger ones.")
