"""Compiles native/ into the package, with the .NET 10 SDK and a C linker.

A build holds a library for each instruction set that this processor has, so that a wheel is quick on AVX-512 and still runs without it.
PRICING_INSTRUCTION_SETS names others, between spaces.
"""

import os
import runpy
import shutil
import subprocess
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent
PROCESSOR = runpy.run_path(str(HERE / "pricing" / "_processor.py"))


class BuildWithLibrary(build_py):
    def run(self) -> None:
        if shutil.which("dotnet") is None:
            raise SystemExit("building pricing needs the .NET 10 SDK, but dotnet is not on the path. A wheel installs without it.")
        instruction_sets = os.environ.get("PRICING_INSTRUCTION_SETS", "").split() or PROCESSOR["instruction_sets"]()
        if not instruction_sets:
            raise SystemExit("pricing needs a processor with AVX2 and fused multiply-add.")

        # What an earlier build left must not reach this wheel.
        shutil.rmtree(Path(self.build_lib, "pricing"), ignore_errors=True)
        super().run()
        package = HERE / "pricing" if self.editable_mode else Path(self.build_lib, "pricing")
        for instruction_set in instruction_sets:
            published = publish(instruction_set)
            shutil.copy(published / f"Pricing.Native{PROCESSOR['SUFFIX']}", package / PROCESSOR["library_name"](instruction_set))
        for notices in published.glob("THIRD-PARTY-NOTICES*"):
            shutil.copy(notices, package)


def publish(instruction_set: str) -> Path:
    """Compiles the library, apart from the solution's own bin and obj folders, and returns its folder."""
    artifacts = HERE / "build" / "dotnet"
    published = artifacts / instruction_set
    folders = ["--artifacts-path", str(artifacts), "--output", str(published)]
    properties = ["-p:PublishAot=true", f"-p:IlcInstructionSet={instruction_set}", "-p:RunAnalyzers=false"]
    subprocess.run(["dotnet", "publish", str(HERE / "native"), *folders, *properties, "--disable-build-servers"], check=True)
    return published


setup(
    version=ElementTree.parse(HERE.parent / "Directory.Build.props").findtext(".//Version", default=""),
    cmdclass={"build_py": BuildWithLibrary},
    # The library is for one platform, but for any Python.
    options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}},
)
