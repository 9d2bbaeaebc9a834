from pathlib import Path

import click

from policylint import files
from policylint.binding.loader import ProseError, read_text
from policylint.cli import messages, options
from policylint.documents.reading import read_document
from policylint.errors import PolicylintError
from policylint.intake.transcription import summary, transcribe
from policylint.words import printable


@click.command("transcribe")
@click.argument("document", type=options.PATH)
@options.output_option("Write a new file. Default: standard output.")
def command(document: Path, output: Path | None) -> None:
    """Draft a policy file from a policy in prose.

    The document is a .docx, .pdf, .md or .txt file. A filing that `export` wrote gives back the
    policy file that it encloses.
    """
    if output and output.exists():
        raise PolicylintError(f"{output} exists already. Choose another name, or delete it first.")
    try:
        source = read_text(document)
    except ProseError:
        draft = transcribe(read_document(document))
        messages.warn(draft.remarks)
        messages.tell(summary(draft))
        messages.emit(draft.text, output)
        return
    if not source.filing:
        raise PolicylintError(f"{document} is a policy file already, and needs no transcribing.")
    messages.tell(
        "This is the policy file that the filing encloses. `policylint check` on the filing shows "
        "whether its text agrees."
    )
    if output:
        files.write(output, source.data)
        messages.tell(f"Wrote {output}.")
    else:
        messages.echo_lines(map(printable, source.lines))
