"""Settings for how the app sits in the desktop."""

from pydantic import Field

from tabwarden.settings.section import Section


class SystemSettings(Section):
    heading = "Desktop"

    close_to_tray: bool = Field(
        default=True, title="Closing the window leaves Tabwarden in the tray"
    )
