"""How to set each tracking app up, on paper and on a device's own page."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from urllib.parse import urlencode, urlsplit

from django.core.paginator import Page
from django.utils.translation import gettext as _

from apps.accounts.domain.links import SharedLink
from apps.accounts.models import Link
from apps.common.documents.pdf import render_document
from apps.common.text.active_language import organisation_language
from apps.drills.models import Drill
from apps.tracking.connecting.domain import has_internet
from apps.tracking.models import Device, Wearer
from apps.tracking.tags.domain.readings import addresses_of

_TRACCAR_OPTIONS = "accuracy=highest&distance=0&interval=5&stop_detection=false"


@dataclass(frozen=True)
class AppSetup:
    name: str
    phones: str
    where: str
    """The setting that takes the address."""
    address: str
    settings: str
    is_scanned: bool = False
    """The address is a QR code for the app's own scanner, and sets everything."""
    link: str = ""
    """Opened on the phone, it gives the app the address."""


def app_setups(url: str, *, has_internet: bool) -> Iterator[AppSetup]:
    """Only those that can send to this address, on a network with or without internet."""
    yield from _traccar(url, has_internet)
    yield AppSetup(
        "OsmAnd",
        _("Android"),
        _("Plugins, Trip recording, Online tracking, Web address"),
        url + "?lat={0}&lon={1}&timestamp={2}&accuracy={3}",
        _("Tracking interval: 5 seconds. Time buffer: the longest. Then start recording."),
    )
    yield _owntracks(url)
    yield AppSetup(
        "Overland",
        _("iPhone"),
        _("Settings, Server URL"),
        url,
        _(
            "Desired Accuracy: Best. Pause Updates Automatically: off. On the Tracker screen, "
            "Send Interval: 5 seconds. Then turn tracking on."
        ),
        link=f"overland://setup?{urlencode({'url': url})}",
    )
    # It leaves the sending to Android, which waits for a network that has internet.
    if has_internet:
        yield AppSetup(
            "GPSLogger",
            _("Android"),
            _("Logging details, Log to custom URL"),
            f"{url}?lat=%LAT&lon=%LON&timestamp=%TIMESTAMP&accuracy=%ACC&batt=%BATT",
            _(
                "Method: GET. Under Performance, logging interval: 5 seconds, distance filter: 0, "
                "and keep GPS on between fixes. Leave Log to GPX on: that file can fill any gaps."
            ),
        )


def setups_for(devices: Collection[Device], address: str) -> dict[Device, list[AppSetup]]:
    """Of one day's devices that have a link. A pinned one has nothing to do but read tags."""
    drill = next(iter(devices)).drill
    is_online = has_internet(drill.organisation, address)
    wearers = Wearer.objects.filter(run__drill=drill)
    has_tags = any(addresses_of(wearers, drill.organisation_id).values())
    carried = set(wearers.filter(pin_lat=None).values_list("logger", flat=True))
    pinned = set(wearers.exclude(pin_lat=None).values_list("logger", flat=True))
    readers = set(wearers.filter(patient=None).values_list("logger", flat=True))
    setups = {}
    for device in devices:
        url, number = f"{address}{device.path}", device.logger
        reads = number in pinned or (has_tags and number in readers)
        tracking = [] if number in pinned - carried else [*app_setups(url, has_internet=is_online)]
        setups[device] = [*tracking, _sensor_logger(url)] if reads else tracking
    return setups


def _traccar(url: str, has_internet: bool) -> list[AppSetup]:
    """On Android its buffer is sent only over a network that has internet, so it goes without."""

    def setup(phones: str, buffer: str, *more: str) -> AppSetup:
        settings = " ".join([_("That sets everything. Then turn tracking on."), *more])
        where = _("In the app, open Settings, tap the QR symbol, and scan this code")
        address = f"{url}?{_TRACCAR_OPTIONS}&buffer={buffer}"
        link = f"org.traccar.client://config?{urlencode({'url': url})}&{urlsplit(address).query}"
        return AppSetup("Traccar Client", phones, where, address, settings, True, link)

    if has_internet:
        return [setup(_("Android and iPhone"), "true")]
    gaps = _("It loses what it cannot send. If you will leave the Wi-Fi's range, take OsmAnd.")
    return [setup(_("iPhone"), "true"), setup(_("Android"), "false", gaps)]


def _owntracks(url: str) -> AppSetup:
    """On an iPhone it refuses plain HTTP."""
    is_secure = url.startswith("https://")
    settings = [
        _("Monitoring: Move. Location interval (Move mode): 5."),
        _("On an iPhone, locatorInterval: 5.") if is_secure else "",
        _("Leave the encryption key empty. Changing the URL later wipes what is not yet sent."),
    ]
    return AppSetup(
        "OwnTracks",
        _("Android and iPhone") if is_secure else _("Android"),
        _("Connection, in HTTP mode, URL"),
        url,
        " ".join(filter(None, settings)),
    )


def _sensor_logger(url: str) -> AppSetup:
    """An iPhone hides a beacon's address from its apps."""
    return AppSetup(
        "Sensor Logger",
        _("Android. The only one that also hears patients' radio tags."),
        _("Settings, HTTP Push, Push URL"),
        url,
        _(
            "Turn HTTP Push on. Of the sensors, choose only Location and Bluetooth, with all of "
            "the drill's tags. Then start recording, and stay within the Wi-Fi's range."
        ),
    )


@organisation_language()
def setup_sheets(
    drill: Drill, devices: Iterable[Device], address: str, page: Page[Device] | None = None
) -> tuple[str, list[Link]]:
    """A sheet for each device, and the links on them. Empty if none has a link."""
    shared = {each: SharedLink(each.open_link, address) for each in devices if each.open_link}
    if not shared:
        return "", []
    setups = setups_for(shared, address)
    context = {
        "title": _("Phone set-up: %(day)s") % {"day": drill.name},
        "drill": drill,
        "page": page,
        "sheets": [(device, link, setups[device]) for device, link in shared.items()],
    }
    document = render_document("tracking/live/sheets.html", context, paper=drill.organisation.paper)
    return document, [each.link for each in shared.values()]
