"""Who may use the server. The settings live in the environment, where every worker process sees them."""

import ipaddress
import os
import re
import secrets
from dataclasses import dataclass
from typing import Self

from ...models.core.errors import InputError

ANY_HOST = "*"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower().rstrip(".") == "localhost"


def new_password() -> str:
    """About 59 bits, without the characters that are misread from a projector."""
    groups = ("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(4)) for _ in range(3))
    return "-".join(groups)


@dataclass(frozen=True)
class Access:
    password: str = ""
    hosts: tuple[str, ...] = ()
    """The names that the server answers to, besides loopback."""
    prefix: str = "/"
    """The path under which everything is served, with a slash at both ends."""

    @classmethod
    def checked(cls, password: str, hosts: list[str], prefix: str) -> Self:
        if not re.fullmatch(r"[\w/-]*", prefix, re.ASCII):
            raise InputError(f"The path prefix must look like /alm, but is {prefix}.")
        names = tuple(name.strip().lower() for name in hosts if name.strip())
        if wrong := [name for name in names if "/" in name or name.count(":") == 1]:
            raise InputError(
                f"An allowed host is a name without scheme or port, such as alm.example, but is {wrong[0]}."
            )
        return cls(password, names, "/".join(["", *filter(None, prefix.split("/")), ""]))

    @classmethod
    def from_environment(cls) -> Self:
        password, hosts, prefix = (
            os.environ.get(f"ALMLAB_{name}", "") for name in ("PASSWORD", "ALLOW_HOST", "PREFIX")
        )
        return cls.checked(password, hosts.split(","), prefix)

    def to_environment(self) -> None:
        os.environ.update(
            ALMLAB_PASSWORD=self.password, ALMLAB_ALLOW_HOST=",".join(self.hosts), ALMLAB_PREFIX=self.prefix
        )

    def answers_to(self, host: str) -> bool:
        return is_loopback(host) or host.lower() in self.hosts or ANY_HOST in self.hosts
