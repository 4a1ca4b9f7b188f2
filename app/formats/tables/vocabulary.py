"""The headers that ERP systems and people use, in English and German, with the commonest French and Spanish ones.

Case, accents, spaces and punctuation do not count, nor does an ending such as "No." or "ID".
"""

import re
import unicodedata

from app.formats.options import Role, Unit


def fold(text: str) -> str:
    """Letters and digits alone, so that "Rüstzeit", "RUESTZEIT" and "rust_zeit" are the same."""
    plain = "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))
    return plain.replace("ae", "a").replace("oe", "o").replace("ue", "u")


def words(text: str) -> frozenset[str]:
    return frozenset(fold(word) for word in text.split(","))


# Odoo: an order is a "Manufacturing Order", and a "Work Order" one of its operations. In ERPNext it is the order.
ODOO_ORDERS = words(
    "manufacturing order, mo, production, fertigungsauftrag, ordre de fabrication, orden de fabricación"
)
WORK_ORDER = words("work order, arbeitsauftrag, ordre de travail, orden de trabajo")
ODOO_DURATIONS = words("expected duration, duration expected, erwartete dauer, durée prévue, duración esperada")
CHILD_TABLES = words(
    "work orders, workorder ids, operations, work order operation, arbeitsaufträge, vorgänge, arbeitsgänge, "
    "ordres de travail, órdenes de trabajo"
)
PARENT_TABLES = ODOO_ORDERS | words("production id")
ERPNEXT_MINUTES = words("operation time, time in mins, time required, expected time required")

# Business Central: "No." is the work or machine centre that "Type" says it is.
BUSINESS_CENTRAL_ORDERS = words("prod. order no., routing no., fa-nr., arbeitsplannr.")
BARE_NUMBER = words("no., nr.")
LOT_SIZE = words("lot size, losgröße")
CAPACITY_NEED = words("expected capacity need")

# SAP: "Processing time" is for the whole quantity.
SAP_LABELS = words(
    "oper./act., operation/activity, operation quantity, operation short text, vorgangsmenge, kurztext vorgang"
)
PROCESSING_TIMES = words("processing time, bearbeitungszeit")
BARE_MACHINE, LABOUR = words("machine, maschine"), words("labor, labour, personal")
"""Side by side, these head times."""

# Epicor: "Due Date" is the end that its own scheduler found.
REQUIRED_BY = words("req due date, req. by, required by")
TABLE_PREFIX = re.compile(r"^(?:AF[A-Z]{2,3}|AUFK|CAUFVD?|CRHD|Job(?:Head|Asmbl|Oper|OpDtl))[-_.~]", re.IGNORECASE)
"""Queries in SAP and Epicor put its table before a field's name."""

STANDARD_VALUES = words("machine time, maschinenzeit, vgw02, standard value 2, vorgabewert 2")
"""SAP gives these for the base quantity."""
RUN_TIMES = STANDARD_VALUES | PROCESSING_TIMES | words("run time, run, running time, laufzeit")
"""For each piece or for the whole order, depending on the system."""
TOTAL_TIMES = words("total duration, total time, total hours, total minutes, gesamtdauer, gesamtzeit, auftragszeit")
"""With the setup in them."""

TIME_UNITS = words("time unit, duration unit, zeiteinheit")
STEPS = words("step, op, opr, oper, schritt, ag, étape")
"""Beside another header of the operation, these head its number."""
BARE_TIME = words("time, zeit, temps, tiempo")
"""As often a time of day as a length of time."""

HEADERS: dict[Role, frozenset[str]] = {
    "job": ODOO_ORDERS
    | WORK_ORDER
    | words(
        "job, order, production order, prod. order, prod. order no., fa-nr., process order, "
        "shop order, works order, "
        "job order, mfg order, wo, aufnr, auftrag, auftrags, fertigungsauftrags, produktionsauftrag, "
        "produktionsauftrags, betriebsauftrag, fa, of, ordre, orden"
    ),
    "line": words("assembly seq, asm, asm seq, prod. order line no., routing reference no., arbeitsplanref.-nr."),
    "operation": words(
        "operation, op, oper, opr, operation/activity, activity, oper./act., opac, step, task, process, vornr, "
        "vorgang, vorgangs, vrg, arbeitsgang, arbeitsgangs, arbeitsschritt, schritt, ag, avo, afo, operación, étape, "
        "vorg, manufacturing order operation"
    ),
    "sequence": words(
        "sequence, seq, operation sequence, op seq, oper seq, step order, reihenfolge, folge, arbeitsfolge, secuencia, "
        "opr seq, séquence"
    ),
    "name": words(
        "operation name, operation description, operation short text, opr. short text, operation text, op name, "
        "op description, step name, task name, work orders, ltxa1, kurztext vorgang, vorgangskurztext, "
        "vorgangsbezeichnung, vorgangstext, tätigkeit, op desc, mfg order operation text"
    ),
    "machine": words(
        "machine, m/c, work center, work centre, work ctr, machine center, machine centre, workstation, "
        "station, resource, workplace, wc, arbpl, maschine, arbeitsplatz, arbeitsplatzes, arbeitsstation, "
        "ressource, betriebsmittel, poste de travail, poste de charge, máquina, centro de trabajo, work cntr, wrk ctr, "
        "manufacturing work center, arbplatz"
    ),
    "machine_group": words(
        "resource group, resource grp, machine group, workstation type, maschinengruppe, ressourcengruppe"
    ),
    "alternatives": words(
        "alternative, alternatives, alternative machine, alternative machines, alternate machine, alternate machines, "
        "alt machine, alt machines, alternative work center, alternative work centers, alternative work centre, "
        "alternative work centres, alternate work center, alternate work centers, alt work center, "
        "alternative workcenter ids, alternative workstation, alternative workstations, alternate workstation, "
        "alternative resource, alternative resources, alternate resource, eligible machines, alternativen, "
        "alternativmaschine, alternativmaschinen, alternative maschine, alternative maschinen, ausweichmaschine, "
        "ausweichmaschinen, ausweicharbeitsplatz, alternativarbeitsplatz, alternativer arbeitsplatz, "
        "alternative arbeitsplätze, machines, maschinen, possible machines"
    ),
    "duration": ODOO_DURATIONS
    | ERPNEXT_MINUTES
    | RUN_TIMES
    | TOTAL_TIMES
    | BARE_TIME
    | words(
        "duration, processing time, process time, proc time, processing, processing duration, op time, "
        "operation duration, work time, machining time, beaze, dauno, dauer, vorgabezeit, vorgangsdauer, "
        "bearbeitungsdauer, bearbeiten, fertigungszeit, arbeitszeit, durée, duración, prod hours, prod hrs, "
        "production hours, production time, op planned processing durn"
    ),
    "setup": words(
        "setup, setup time, setup duration, setting time, changeover, changeover time, rstze, vgw01, rüstzeit, "
        "rüsten, rüstdauer, tr, temps de préparation, temps de réglage, tiempo de preparación, set hours, "
        "set hrs, standard value 1, vorgabewert 1, op planned setup durn"
    ),
    "time_per_piece": words(
        "time per piece, time per unit, time per part, time per item, time/piece, time/unit, time/pc, piece time, "
        "unit time, cycle time, run time per piece, run time per unit, run time/piece, run time/unit, "
        "processing time per piece, processing time per unit, duration per piece, per piece, stückzeit, "
        "zeit je stück, zeit pro stück, zeit/stück, zeit je einheit, einzelzeit, taktzeit, zykluszeit, te, run rate"
    ),
    "teardown": words("teardown, teardown time, cleanup time, arüze, abrüstzeit, abrüsten, op planned teardown durn"),
    "quantity": words(
        "input quantity, operation quantity, operation qty, op. qty, mgvrg, vorgangsmenge, eingangsmenge, "
        "for quantity, run qty"
    ),
    "base_quantity": words("base quantity, base qty, bmsch, basismenge"),
    "unit": words("unit, units, un., uom, unit of measure, einheit, einh., eh., me, unité") | TIME_UNITS,
    "lag": words("lag, lag time, wait time, waiting time, cooling time, drying time, liegezeit, wartezeit"),
    "transport": words("move time, transport time, transfer time, transportzeit"),
    "family": words("family, setup family, setup group, setup group key, familie, rüstfamilie, rüstgruppe"),
    "release": words(
        "release, release date, release time, earliest start, ready, ready date, ready time, available from, "
        "arrival, arrival time, not before, freigabe, freigabedatum, freigabetermin, frühester start, frühester beginn"
    ),
    "due": REQUIRED_BY
    | words(
        "due, due date, due by, due at, due time, deadline, date deadline, delivery date, required date, need date, "
        "need by, promised date, termin, liefertermin, lieferdatum, fällig, fällig am, fälligkeit, fälligkeitsdatum, "
        "frist, bedarfstermin, échéance, date limite, fecha límite, fecha de entrega"
    ),
    "weight": words("weight, job weight, tardiness weight, gewichtung"),
    "priority": words("priority, prio, order priority, aprio, priorität, dringlichkeit, priorité, prioridad"),
    "after": words("after, after job, after jobs, after order, predecessor jobs, predecessor orders, vorgängerauftrag"),
    "status": words("status, state, routing status, system status, arbeitsplanstatus"),
}

FALLBACK_HEADERS: dict[Role, tuple[frozenset[str], ...]] = {
    "job": (
        words("job name, order name, reference, referenz, référence, po, routing no., arbeitsplannr., lot, batch"),
        words("parent"),
    ),
    "sequence": (words("pos, position, idx"),),
    "name": (words("description, short text, beschreibung, bezeichnung, kurztext"), words("name")),
    "machine": (words("machine name, workstation name, work center name, resource name, arbeitsplatzgruppe, anlage"),),
    "duration": (words("hours, minutes, mins, seconds, days, stunden, minuten") | CAPACITY_NEED,),
    "quantity": (
        words(
            "quantity, qty, order quantity, order qty, quantity to produce, qty to manufacture, product qty, "
            "qty production, target quantity, total order quantity, original production quantity, pieces, pcs, gamng, "
            "menge, stückzahl, stück, anzahl, auftragsmenge, gesamtmenge, quantité, cantidad"
        ),
        LOT_SIZE | words("batch size"),
    ),
    "release": (words("basic start date, bas. start date, basic start, gstrp, eckstarttermin, eckstart"),),
    "due": (
        words("basic finish date, basic fin. date, basic finish, gltrp, eckendtermin, eckende, endtermin"),
        words("latest finish date, latest finish, spätestes ende"),
    ),
    "after": (words("predecessor, predecessors, depends on, vorgänger"),),
}
"""Taken, the first set first, only where no column has one of the role's proper headers."""

NUMBER_ENDING = re.compile(r"(?:number|nummer|num|code|ids?|no|nr)$")
PLANNED_BEGINNING = re.compile(r"^(?:expected|planned|estimated|standard|est|std|geplanter?|erwarteter?|soll|plan)")
RULED_OUT = words(
    "actual, real, confirmed, remaining, ist, rückgemeldet, kg, g, lb, lbs, ms, weeks, wochen, months, shifts, "
    "schichten, industrieminuten"
)
"""With one of these in its brackets, a header is not what it seems, or is in a unit that is not known."""
UNIT_AFFIX = re.compile(
    r"(?:unitofmeas(?:ure)?(?:code)?|unit|uom|einheitencode|einheit)$|^(?:unit(?:for|of)|uom|einh(?:eit)?(?:fur)?)"
)

UNIT_FIELDS: dict[str, Role] = {
    **dict.fromkeys(words("vge01, rstzu"), "setup"),
    **dict.fromkeys(words("vge02, beazu, daune"), "duration"),
}

UNIT_WORDS: dict[str, Unit] = {
    **dict.fromkeys(words("s, sec, secs, second, seconds, sek, sekunde, sekunden"), "second"),
    **dict.fromkeys(words("m, min, mins, minute, minutes, minuten, minutos"), "minute"),
    **dict.fromkeys(words("h, hr, hrs, hour, hours, std, stunde, stunden, heures, horas"), "hour"),
    **dict.fromkeys(words("d, day, days, tag, tage, tagen"), "day"),
}
DOUBTFUL_UNITS = words("s, m, d, std, day, days, tag, second")
"""These may as well be sizes, shifts or "standard"."""
ENGLISH_TIME = re.compile(r"run|set|time|duration|machine|labou?r|cycle|process")
"""After these, "Std" is "standard" and not "Stunden"."""
PIECES = words("pc, pcs, piece, part, unit, item, ea, st, stk, stück")

SUM_WORDS = words(
    "total, totals, subtotal, grand total, sum, summe, gesamt, gesamtsumme, zwischensumme, ergebnis, gesamtergebnis, "
    "insgesamt"
)
TOTAL_WORDS = SUM_WORDS | words("count, average")
NOT_KNOWN = frozenset({"n/a", "na", "n.a.", "k.a."})
"""Either "not applicable" or "not available", so in a length of time or a quantity it need not mean none."""
NOTHING = NOT_KNOWN | {"", "-", "--", "\u2013", "\u2014", "null", "none", "false", "nan", "nat", "\\n"}
NOTHING |= {"(null)", "(blank)", "(leer)", "keine"}
"""What exports put in a cell that has no value."""
FINISHED = words(
    "done, finished, complete, completed, cancel, cancelled, canceled, closed, cnf, teco, erledigt, fertig, beendet, "
    "abgeschlossen, abgebrochen, storniert, rück, dlt, deleted, lövm, gelöscht"
)
