"""Which builds of the library this machine can run. setup.py reads this too, so it imports nothing of the package."""

import platform
import sys
from pathlib import Path

# What each instruction set needs beyond the one before it, by Linux's names.
# Without fused multiply-add, Black's formula is 37 times slower.
_FLAGS = {
    "x86-64-v3": {"avx2", "fma", "bmi1", "bmi2", "movbe"},
    "x86-64-v4": {"avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl"},
}

SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")


def instruction_sets() -> list[str]:
    """The native compiler's names for the instruction sets that this processor has, widest first."""
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return ["armv8-a"]
    if sys.platform != "linux":
        return ["x86-64-v3"]
    words = set(Path("/proc/cpuinfo").read_text().split())
    return [name for name in reversed(_FLAGS) if _FLAGS[name] <= words]


def library_name(instruction_set: str) -> str:
    """The file of the build for an instruction set."""
    return f"pricing-{instruction_set}{SUFFIX}"
