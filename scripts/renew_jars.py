"""Rewrite the list of jars that the managed Neo4j downloads. Needs Maven, which users do not.

python scripts/renew_jars.py 5.26.30 5.24.0
"""

import argparse
import hashlib
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

JAR_LIST = Path(__file__).resolve().parent.parent / "pipeline" / "server" / "jars.txt"
POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>local</groupId><artifactId>jars</artifactId><version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>{neo4j}</version>
    </dependency>
    <dependency>
      <groupId>org.neo4j.client</groupId><artifactId>neo4j-browser</artifactId><version>{browser}</version>
    </dependency>
  </dependencies>
</project>
"""
DEPENDENCY = re.compile(
    r"^\s+(?P<name>[^:\s]+:[^:\s]+):jar(?P<classifier>:[^:\s]+)?:(?P<version>[^:\s]+)"
    r":(?:compile|runtime):(?P<path>.+?\.jar)(?=\s|\x1b|$)",
    re.MULTILINE,
)


def resolve(neo4j: str, browser: str) -> dict[str, Path]:
    """Each runtime dependency's coordinate, and the file that Maven fetched for it."""
    maven = shutil.which("mvn") or sys.exit("Maven (mvn) is needed.")
    options = ["-DincludeScope=runtime", "-DoutputAbsoluteArtifactFilename=true", "-DoutputFile=list.txt"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(POM.format(neo4j=neo4j, browser=browser))
        command = [maven, "--batch-mode", "--quiet", "--strict-checksums", "dependency:list", *options]
        subprocess.run(command, cwd=folder, check=True)
        listing = Path(folder, "list.txt").read_text()
    return {
        f"{found['name']}:{found['version']}{found['classifier'] or ''}": Path(found["path"])
        for found in DEPENDENCY.finditer(listing)
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("neo4j", help="version of org.neo4j:neo4j")
    parser.add_argument("browser", help="version of org.neo4j.client:neo4j-browser")
    parser.add_argument("--out", type=Path, default=JAR_LIST)
    arguments = parser.parse_args()
    jars = resolve(arguments.neo4j, arguments.browser)
    if not jars or len({path.name for path in jars.values()}) < len(jars):
        sys.exit("Maven listed no jars, or two with the same file name.")
    lines = [
        f"# Written by: python scripts/renew_jars.py {arguments.neo4j} {arguments.browser}",
        "# SHA-256, bytes, group:artifact:version[:classifier]",
    ]
    for coordinate, path in sorted(jars.items()):
        content = path.read_bytes()
        lines.append(f"{hashlib.sha256(content).hexdigest()} {len(content)} {coordinate}")
    arguments.out.write_text("\n".join(lines) + "\n", newline="\n")
    print(f"{len(jars)} jars in {arguments.out}")


if __name__ == "__main__":
    main()
