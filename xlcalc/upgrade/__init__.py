"""Carrying a workbook onto today's template."""

from xlcalc.upgrade.carrying import Upgraded, upgrade

__all__ = ["Upgraded", "upgrade"]
