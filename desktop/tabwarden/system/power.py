"""Where the machine's power comes from."""

import psutil


def on_mains() -> bool:
    """A machine with no battery is on mains."""
    try:
        battery = psutil.sensors_battery()
    except (AttributeError, OSError):  # not every system has the call, or lets us read the sensor
        return True
    return battery is None or battery.power_plugged is not False
