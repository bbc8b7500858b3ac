"""Whether a Dask cluster has the same satcr and Dask as this process. If not, it fails in obscure ways."""

from __future__ import annotations

from pkgutil import resolve_name
from typing import Any

from satcr.base.errors import InputError
from satcr.version import __version__

SECONDS = 20
"""How long the scheduler or a worker may take to tell its versions."""
SATCR = "satcr.workers.versions:__version__"
"""Looked up there by the standard library, as nothing of satcr can be sent before it is known to fit."""


def check_scheduler(client: Any, address: str) -> None:
    """Raise InputError if the scheduler has other versions, or does not tell them."""
    who = f"the Dask scheduler at {address}"
    try:
        _check_dask(who, client.sync(client.scheduler.versions, callback_timeout=SECONDS))
        found = client.run_on_scheduler(resolve_name, SATCR)
    except (ImportError, AttributeError) as error:
        found = error
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{who} does not tell its versions: {type(error).__name__}: {error}") from None
    _check_satcr(who, found)


def check_workers(client: Any, addresses: list[str]) -> None:
    """The same for these workers. One that does not answer has probably died, and is left to Dask."""
    options = {"workers": addresses, "callback_timeout": SECONDS}
    try:
        answers = client.sync(
            client.scheduler.broadcast, msg={"op": "versions"}, on_error="ignore", **options
        )
        for address, versions in answers.items():
            _check_dask(f"the Dask worker at {address}", versions)
        found = client.run(resolve_name, SATCR, on_error="return", **options)
    except OSError:
        return
    for address, version in found.items():
        if not isinstance(version, OSError):
            _check_satcr(f"the Dask worker at {address}", version)


def _check_dask(who: str, versions: Any) -> None:
    for package in ("distributed", "dask"):
        theirs, ours = versions["packages"].get(package), resolve_name(f"{package}:__version__")
        if theirs != ours:
            raise InputError(
                f"{who} has {package} {theirs}, and this machine {ours}; install the same on all"
            )


def _check_satcr(who: str, version: object) -> None:
    if version != __version__:
        has = f"satcr {version}" if isinstance(version, str) else "no satcr, or an older one"
        raise InputError(f"{who} has {has}, and this machine satcr {__version__}; install the same on all")
