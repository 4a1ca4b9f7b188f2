"""What a piece of work has at hand, in a thread of the API or in a child process."""

from dataclasses import dataclass
from pathlib import Path

from app.settings import Settings
from app.shop import Shop, load_shop
from app.storage.database import Database
from app.storage.instances import get_definition, get_instance

SMALL_BYTES = 32 * 1024
SMALL_OPERATIONS = 400
# Small, and yet much work: the two kinds of workbook unpack, and shifts unroll.
EXPANDING = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b'"shifts"')


class TooHeavy(Exception):
    """The work would hold the GIL long enough for other clients to notice. It starts over in a child process."""


@dataclass(frozen=True)
class Body:
    """A small body is in memory. A large one is in a file, so that many at once cost the API process no memory."""

    content: bytes | Path
    content_type: str


@dataclass(frozen=True)
class Desk:
    """`read`, `definition` and `shop` may raise TooHeavy, so work calls them before it stores anything."""

    settings: Settings
    db: Database
    in_child: bool = False

    def read(self, body: Body) -> bytes:
        if isinstance(body.content, bytes):
            return self._admit(body.content)
        self.need_child()
        return body.content.read_bytes()

    def definition(self, instance_id: str) -> bytes:
        if get_instance(self.db, instance_id).operation_count > SMALL_OPERATIONS:
            self.need_child()
        return self._admit(get_definition(self.db, instance_id))

    def shop(self, instance_id: str) -> Shop:
        return load_shop(self.definition(instance_id))

    def _admit(self, data: bytes) -> bytes:
        if len(data) > SMALL_BYTES or any(mark in data for mark in EXPANDING):
            self.need_child()
        return data

    def need_child(self) -> None:
        if not self.in_child:
            raise TooHeavy
