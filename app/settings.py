"""How the service is set up. Each field is an environment variable: HEADRACE_ and its name in capitals."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from platformdirs import user_data_path
from pydantic import (
    BeforeValidator,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    SecretStr,
    field_validator,
    model_validator,
)
from pydantic_settings import NoDecode, SettingsConfigDict

from app.limits import Limits


def _split_at_commas(value: object) -> object:
    if not isinstance(value, str):
        return value
    entries = [entry.strip() for entry in value.split(",") if entry.strip()]
    if not entries:
        raise ValueError("holds no entry; leave it unset if there is none")
    return entries


_COMMAS = BeforeValidator(_split_at_commas)


class Settings(Limits):
    model_config = SettingsConfigDict(allow_inf_nan=False, hide_input_in_errors=True)

    database_url: str | None = Field(None, repr=False)
    broker_url: str | None = Field(None, repr=False)
    data_dir: Path = Field(default_factory=lambda: user_data_path("headrace"))
    database_connections: PositiveInt = 10
    database_timeout_seconds: PositiveFloat = 5
    api_child_processes: PositiveInt = 3

    api_keys: Annotated[tuple[SecretStr, ...], NoDecode, _COMMAS] = ()
    allow_unauthenticated_network_access: bool = False
    allowed_hosts: Annotated[tuple[str, ...], NoDecode, _COMMAS] = ()

    webhook_hosts: Annotated[tuple[str, ...], NoDecode, _COMMAS] = ()
    webhook_secret: SecretStr | None = None
    webhook_timeout_seconds: PositiveFloat = 10
    webhook_retry_seconds: Annotated[tuple[PositiveFloat, ...], NoDecode, _COMMAS] = (
        *(2, 5, 15, 60, 300, 1800),
        *(hours * 3600 for hours in (2, 5, 10, 24)),
    )

    worker_cores: PositiveInt | None = None
    lease_seconds: float = Field(15, ge=1, le=3600)
    sweep_seconds: PositiveFloat = 1
    max_attempts: PositiveInt = 3
    retention_days: float | None = Field(None, gt=0, le=36_500)
    superseded_schedule_seconds: NonNegativeFloat = 300

    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["auto", "json", "text"] = "auto"

    @field_validator("log_level", "log_format", mode="before")
    @classmethod
    def _any_case(cls, value: str) -> str:
        return value.lower()

    @field_validator("database_url", "broker_url")
    @classmethod
    def _well_formed(cls, url: str | None) -> str | None:
        try:
            _ = urlsplit(url or "").port
        except ValueError:
            raise ValueError("is not a URL: look at its port, and percent-encode its password") from None
        return url

    @field_validator("database_url")
    @classmethod
    def _known_database(cls, url: str | None) -> str | None:
        if url is None or url.startswith("sqlite:///"):
            return url
        scheme, _, rest = url.partition("://")
        if scheme not in ("postgres", "postgresql", "postgresql+psycopg"):
            raise ValueError("must begin with postgresql://")
        return f"postgresql+psycopg://{rest}"

    @field_validator("broker_url")
    @classmethod
    def _known_broker(cls, url: str | None) -> str | None:
        if url is not None and not url.startswith(("redis://", "rediss://")):
            raise ValueError("must begin with redis:// or rediss://")
        return url

    @field_validator("webhook_hosts")
    @classmethod
    def _bare_hosts(cls, hosts: tuple[str, ...]) -> tuple[str, ...]:
        for host in hosts:
            if not re.fullmatch(r"([\w.-]+|\[[0-9a-fA-F:]+\])(:\d+)?", host):
                raise ValueError(f"takes entries such as mes.example.com, 10.0.0.5:8443 or [::1], not {host!r}")
        return tuple(host.lower() for host in hosts)

    @field_validator("webhook_secret")
    @classmethod
    def _base64_secret(cls, secret: SecretStr | None) -> SecretStr | None:
        if secret is not None:
            key = secret.get_secret_value().removeprefix("whsec_").rstrip("=")
            if not re.fullmatch(r"[A-Za-z0-9+/]+", key) or len(key) % 4 == 1:
                raise ValueError('must be whsec_ and a key in base64: echo "whsec_$(openssl rand -base64 32)"')
        return secret

    @model_validator(mode="after")
    def _webhooks_are_signed(self) -> Self:
        if self.webhook_hosts and self.webhook_secret is None:
            raise ValueError("HEADRACE_WEBHOOK_HOSTS needs HEADRACE_WEBHOOK_SECRET, to sign the deliveries with")
        return self
