"""What happened in the sample lab, oldest first."""

from collections.abc import Callable
from dataclasses import replace

from calibrations.certificates.corrections import withdraw_certificate
from calibrations.certificates.models import Certificate
from calibrations.demo import statistics
from calibrations.demo.attachments import document_job, photograph_nameplate, scan_certificates
from calibrations.demo.clock import stopped_clock
from calibrations.demo.like_instruments import bring_the_past, work_like_instruments
from calibrations.demo.orders import take_orders
from calibrations.demo.people import open_portal
from calibrations.demo.second_try import try_until_it_passes
from calibrations.demo.visits import plan_visits
from calibrations.demo.workshop import Site, Workshop
from calibrations.jobs.starting import last_job, start_job
from calibrations.jobs.workflow import start_amendment
from calibrations.models import Job
from instruments.models import Instrument

CERTIFICATES = 17

_COAL = ("示例煤业有限公司", "示例省示例市样本路 11 号")
_ORE = ("样本矿业有限公司", "示例省样本县演示镇 2 号")
_PATROL = ("示例市交通运输综合执法队", "示例省示例市样本路 23 号")
_MOTORWAY = ("示例高速公路运营有限公司", "示例省示例市虚构大道 35 号")
_CEMENT = ("虚构水泥有限公司", "示例省样本县演示工业园 5 号")
_FREIGHT = ("示例物流有限公司", "示例省示例市虚构大道 60 号")

PIT_SCALE = Site("jjf1247-2010", "complete", *_COAL, "一号井口", "QG-0101", 12)
ORE_SCALE = Site("jjf1247-2010", "complete", *_ORE, "选矿厂入口", "QG-0207", 12)
TUNNEL_SCALE = Site("jjf1247-2010", "complete-axle", *_COAL, "主运输巷", "QG-0103", 12)
SIDING_SCALE = Site("jjg781-2002", "complete", *_COAL, "铁路专用线", "GD-0031")
OLD_AXLE_WEIGHER = Site("jjf1212-2008", "complete-2008", *_PATROL, "示例超限检测站", "BZ-0412", 12)
AXLE_WEIGHER = replace(
    OLD_AXLE_WEIGHER, procedure_id="jjf1212-2023", example="complete-2023", serial="BZ-0598"
)
FIRST_LANE = Site("jjg907-2006", "complete", *_MOTORWAY, "示例收费站入口一道", "DT-0701")
SECOND_LANE = replace(FIRST_LANE, location="示例收费站入口二道", serial="DT-0702")
LOADS = Site("test-load", "complete", *_CEMENT, "散装车间", "ZH-01～16", 12)
FREIGHT_SCALE = Site("jjg539-2016", "complete", *_FREIGHT, "物流园东门", "QC-0801")
WAREHOUSE_SCALE = replace(FREIGHT_SCALE, location="物流园仓储区", serial="QC-0802")
# At the two heaviest loads its error is within the tolerance, but by less than U.
_AGREED = {"rule": "four-outcomes", "tolerance": 60}
CEMENT_SCALE = Site("cg18-4", "complete", *_CEMENT, "成品发运口", "QC-0302", 12, conformity=_AGREED)


def build(*, public_url: str, issued: Callable[[Certificate], object]) -> None:
    """Fill an empty database. `issued` hears of each certificate, which is where the time goes."""
    with stopped_clock() as clock:
        lab = Workshop(clock, public_url, issued)
        _earlier_years(lab)
        _this_year(lab)
        _work_in_hand(lab)


def _earlier_years(lab: Workshop) -> None:
    lab.on(days_ago=1442)
    open_portal(lab.certify(PIT_SCALE, static=-0.02, dynamic=-0.4).customer, lab.technician)
    lab.on(days_ago=1080)
    lab.certify(PIT_SCALE, dynamic=0.2)
    lab.on(days_ago=742)
    lab.certify(SIDING_SCALE)

    lab.on(days_ago=716)
    job = lab.draft(PIT_SCALE, lab.measure(PIT_SCALE, static=0.024, dynamic=1.1))
    lab.adjust(job, lab.measure(PIT_SCALE, static=-0.028, dynamic=-0.6))
    lab.issue(job)

    lab.on(days_ago=705)
    lab.certify(LOADS)
    lab.on(days_ago=378)
    lab.certify(SIDING_SCALE, static=0.012)


def _this_year(lab: Workshop) -> None:
    lab.on(days_ago=352)
    job = lab.draft(PIT_SCALE, lab.measure(PIT_SCALE, static=-0.012, dynamic=-0.2))
    photograph_nameplate(job.instrument, job.instrument, lab.technician)
    document_job(job, lab.technician)
    lab.issue(job)
    lab.on(days_ago=341)
    lab.certify(LOADS, wear=-0.015)
    lab.on(days_ago=250)
    statistics.verify_after_an_adjustment(lab, FIRST_LANE, days_before=9)
    lab.on(days_ago=230)
    verified = statistics.certify_as_ordered(lab, FREIGHT_SCALE, days_before=5).instrument
    lab.on(days_ago=215)
    statistics.certify_as_ordered(lab, CEMENT_SCALE, days_before=18)

    lab.on(days_ago=190)
    record = lab.measure(TUNNEL_SCALE)
    record["environment"]["bad_weather"] = True
    job = lab.draft(TUNNEL_SCALE, record)
    lab.explain(job, "巷道通风不能停止，经客户同意，加装挡风板后校准。")
    mistaken = lab.issue(job)
    lab.on(days_ago=182)
    job = start_amendment(job=mistaken.job, user=lab.technician, reason="校准地点填写不全。")
    lab.enter(job, {"place": "主运输巷东侧出车线"}, reason="按客户来函补全地点")
    lab.issue(job)

    lab.on(days_ago=75)
    doubtful = lab.certify(OLD_AXLE_WEIGHER, dynamic=1.5)
    lab.on(days_ago=66)
    reason = "参考车辆在确定质量后加过油，参考值不可靠。"
    withdraw_certificate(certificate=doubtful, user=lab.staff.approver, reason=reason)
    lab.on(days_ago=61)
    lab.issue(_weighed_on(verified, lab, AXLE_WEIGHER, dynamic=2.2))

    lab.on(days_ago=40)
    lab.issue(lab.draft(FIRST_LANE, lab.measure(FIRST_LANE, dynamic=0.1) | {"verification": "in-service"}))
    lab.on(days_ago=21)
    lab.certify(SECOND_LANE, dynamic=0.5)


def _work_in_hand(lab: Workshop) -> None:
    lab.on(days_ago=14)
    lab.cancel(
        lab.draft(TUNNEL_SCALE, _unfinished(lab, TUNNEL_SCALE, static=0.03)), "矿井停产检修，客户要求改期。"
    )

    lab.on(days_ago=6)
    job = lab.submit(lab.draft(SECOND_LANE, lab.measure(SECOND_LANE, dynamic=-0.2)))
    lab.check(job)

    lab.on(days_ago=5)
    job = lab.draft(ORE_SCALE, _miscopied(lab, ORE_SCALE))
    document_job(job, lab.technician)
    lab.submit(job)
    lab.send_back(job, "满载车第 3 次示值与现场打印小票不符，请核对。")
    lab.enter(job, {"vehicles.2.runs.2.mass": "5020"}, reason="抄录有误，按打印小票更正")
    lab.submit(job)

    # Three readings of each load: the Monte Carlo check warns that k = 2 is too small.
    lab.on(days_ago=4)
    lab.submit(lab.draft(LOADS, lab.measure(LOADS, wear=-0.03)))

    lab.on(days_ago=3)
    job = lab.submit(lab.draft(OLD_AXLE_WEIGHER, lab.measure(OLD_AXLE_WEIGHER, dynamic=0.8)))
    lab.send_back(job, "请核对相对湿度，并在备注中说明引道的情况。")
    lab.enter(job, {"environment.humidity": "73"}, reason="按温湿度计的记录更正")

    lab.on(days_ago=2)
    try_until_it_passes(lab, replace(FIRST_LANE, location="示例收费站入口三道", serial="DT-0703"))
    document_job(lab.draft(TUNNEL_SCALE, _unfinished(lab, TUNNEL_SCALE)), lab.technician)

    lab.on(days_ago=1)
    scan_certificates(lab.technician)
    bring_the_past(lab, Instrument.objects.get(serial=PIT_SCALE.serial), "0086", days_ago=1805)
    work_like_instruments(lab, replace(AXLE_WEIGHER, serial="BZ-0701"), ["BZ-0702", "BZ-0703"])
    instrument = Instrument.objects.get(serial=FIRST_LANE.serial)
    start_job(
        instrument=instrument,
        procedure_id=FIRST_LANE.procedure_id,
        user=lab.technician,
        like=last_job(instrument),
    )
    lab.draft(WAREHOUSE_SCALE, _midway_through_eccentricity(lab, WAREHOUSE_SCALE))
    take_orders(lab, declined=SIDING_SCALE, requested=PIT_SCALE, accepted=CEMENT_SCALE)
    statistics.describe_the_registry(lab)
    plan_visits(lab, over=SECOND_LANE, under_way=WAREHOUSE_SCALE, next_up=TUNNEL_SCALE)


def _weighed_on(scale: Instrument, lab: Workshop, site: Site, **drift: float) -> Job:
    """A draft whose control instrument is a truck scale that the lab has verified."""
    record = lab.measure(site, **drift)
    record["standards"] = [each for each in record["standards"] if each["kind"] != "control"]
    job = lab.draft(site, record)
    lab.enter(job, {"control._standard": str(scale.as_standard.pk)})
    return job


def _unfinished(lab: Workshop, site: Site, **drift: float) -> dict:
    """The static tests are done, and the cars have not run yet."""
    record = lab.measure(site, **drift)
    del record["train"]
    record["vehicles"] = [{"name": car["name"], "axles": car["axles"]} for car in record["vehicles"]]
    return record


def _midway_through_eccentricity(lab: Workshop, site: Site) -> dict:
    """The last three supports of a truck scale are still to be loaded."""
    record = lab.measure(site)
    done = ("reading", "zero_tracking", "zero", "eccentricity")
    record["static"] = {key: record["static"][key] for key in done}
    for support in record["static"]["eccentricity"][-3:]:
        del support["reading"]
    return record


def _miscopied(lab: Workshop, site: Site) -> dict:
    record = lab.measure(site)
    record["vehicles"][2]["runs"][2] = 5060
    return record
