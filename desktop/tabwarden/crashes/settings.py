"""Settings for crash detection."""

from pydantic import Field

from tabwarden.settings.section import Section


class CrashSettings(Section):
    heading = "Crashes"

    keep_crashes_days: float = Field(default=90, gt=0, le=3650, title="Keep crashes for (days)")
