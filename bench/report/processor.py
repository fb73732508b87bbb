"""The plain name of this machine's processor."""

import platform
import re
from pathlib import Path

# Virtual machines often call every one of these "AMD EPYC". Family, models, name.
AMD_CORES = [
    (0x17, range(0x30), "Zen 1"),
    (0x17, range(0x100), "Zen 2"),
    (0x19, [*range(0x10), *range(0x20, 0x60)], "Zen 3"),
    (0x19, range(0x100), "Zen 4"),
    (0x1A, [*range(0x50), *range(0x60, 0x80)], "Zen 5"),
]


def name_from(cpuinfo: str) -> str:
    fields = dict(re.findall(r"^(.+?)\s*: (.*)$", cpuinfo, re.MULTILINE))
    if fields.get("vendor_id") == "AuthenticAMD":
        for family, models, core in AMD_CORES:
            if int(fields["cpu family"]) == family and int(fields["model"]) in models:
                return f"AMD {core}"
    name = fields.get("model name") or platform.processor() or platform.machine()
    return " ".join(re.sub(r"\((R|TM)\)|\bCPU\b|@.*|[^\w -]", " ", name).split())


def name() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    return name_from(cpuinfo.read_text() if cpuinfo.exists() else "")
