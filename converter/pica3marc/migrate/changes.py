"""The former home of `comparable`."""

from .comparing import comparable

__all__ = ["comparable"]
