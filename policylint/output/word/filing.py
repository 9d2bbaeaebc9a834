"""The document to file: the policy in numbered English, with its source enclosed."""

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import Part

from policylint.documents.enclosure import ITEM_PROPERTIES, Enclosure
from policylint.documents.filed_text import SIGNATURE, fingerprint
from policylint.documents.package import Package
from policylint.documents.word import read_word
from policylint.model.policy import Policy
from policylint.output.tables import Table
from policylint.output.word.amounts import describe_definitions
from policylint.output.word.english import amount, condition, long_date, named, term, titled
from policylint.output.word.equations import describe_equations
from policylint.output.word.examples import describe_examples
from policylint.output.word.fuels import describe_fuel, describe_sources
from policylint.output.word.opening import describe_opening
from policylint.output.word.stationery import Template
from policylint.output.word.units import describe_units
from policylint.output.word.writer import Writer
from policylint.version import __version__
from policylint.words import sentence, spoken


def document(policy: Policy, template: Template | None = None) -> bytes:
    writer = Writer(policy.title, policy.terms.seller, template)
    letterhead = _text(writer)
    _write(writer, policy)
    own = _text(writer)[len(letterhead) :]
    source = policy.text.data or policy.text.text.encode()
    _enclose(writer, Enclosure(source, __version__, fingerprint(own), tuple(letterhead)))
    return writer.content()


def written(policy: Policy) -> Writer:
    """The filing's text alone, with no letterhead and nothing enclosed."""
    writer = Writer(policy.title, policy.terms.seller)
    _write(writer, policy)
    return writer


def text_of(policy: Policy) -> list[str]:
    """What the policy's filing says, passage by passage."""
    return _text(written(policy))


def _text(writer: Writer) -> list[str]:
    body = read_word(Package(writer.content(), "The filing"), marked=True).body
    return [passage.text for passage in body]


def _enclose(writer: Writer, enclosure: Enclosure) -> None:
    """Word and LibreOffice both keep a custom XML part when they save."""
    main = writer.document.part
    name = main.package.next_partname("/customXml/item%d.xml")
    item = Part(name, "application/xml", enclosure.xml(), main.package)
    properties = Part(
        type(name)(name.replace("/item", "/itemProps")),
        "application/vnd.openxmlformats-officedocument.customXmlProperties+xml",
        ITEM_PROPERTIES,
        main.package,
    )
    item.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    main.relate_to(item, RELATIONSHIP_TYPE.CUSTOM_XML)


def _write(writer: Writer, policy: Policy) -> None:
    describe_opening(writer, policy)
    if policy.sources:
        describe_sources(writer, policy)
    if policy.file.definitions or policy.file.series:
        writer.section("Definitions")
        describe_definitions(writer, policy.file.definitions)
        for rule in policy.file.series:
            text = f"For each {spoken(rule.of.covers or '')} that has a value of {term(rule.of)}"
            text += f", if {condition(rule.when)}" if rule.when else ""
            writer.clause(
                f"{text}, {titled(rule.name)} is {amount(rule.value)}.",
                titled(rule.name),
                rule.notes,
            )
    if policy.fuels:
        writer.section("Fuel cost")
        for fuel in policy.fuels:
            describe_fuel(writer, fuel)
    describe_units(writer, policy)
    describe_equations(writer, policy)
    if policy.waivers:
        writer.section("Stated exceptions")
        for waiver in policy.waivers:
            block = named(policy.text[waiver.block.span])
            check = waiver.rule.replace("-", " ")
            writer.clause(
                f"For {block}, the Seller sets aside the “{check}” check. {sentence(waiver.reason)}"
            )
    _closing(writer, policy)
    if policy.examples:
        describe_examples(writer, policy)


def _closing(writer: Writer, policy: Policy) -> None:
    terms = policy.terms
    writer.section("Revision history and signature")
    history = {terms.effective: "This version takes effect", **(terms.revisions or {})}
    rows = [(long_date(day), sentence(text)) for day, text in sorted(history.items())]
    writer.table(Table(("Date", "Revision"), rows), (1, 3))
    writer.paragraphs([f"Submitted, with its numerical examples, for {terms.seller} by:"])
    writer.table(Table((), [(label, "") for label in SIGNATURE]), (1, 3), height=0.33)
    writer.small_print(
        "Prepared with policylint from the policy file that is enclosed in this document, whose "
        f"SHA-256 is {policy.text.sha256}."
    )
