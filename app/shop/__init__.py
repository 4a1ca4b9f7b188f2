"""Instances and schedules in the words of their users, and the border to the solver."""

from app.shop.instance import Instance
from app.shop.intake.building import build_shop
from app.shop.intake.findings import validated
from app.shop.intake.json_text import parse_json
from app.shop.options import RunOptions
from app.shop.replanning.changes import Changes
from app.shop.replanning.deriving import derive
from app.shop.replanning.matching import count_moved, match_plan
from app.shop.review.description import describe
from app.shop.review.posted import CheckReport, PostedSchedule, check_posted
from app.shop.schedule import ScheduleView
from app.shop.shop import Shop, load_shop

__all__ = [
    "Changes",
    "CheckReport",
    "Instance",
    "PostedSchedule",
    "RunOptions",
    "ScheduleView",
    "Shop",
    "build_shop",
    "check_posted",
    "count_moved",
    "derive",
    "describe",
    "load_shop",
    "match_plan",
    "parse_json",
    "validated",
]
