"""Times the editors from a change to its findings, taking turns with a whole `check` process."""

import compileall
import json
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any
from urllib.request import ProxyHandler, build_opener

from benchmarks import inputs
from benchmarks.__main__ import BIN, measure
from policylint.testing import sample

RUNS = 21
SLOW_RUNS = 5
_URI = "file:///policy.fcp"


class LanguageServer:
    def __init__(self, requests: IO[bytes], answers: IO[bytes]) -> None:
        self.requests, self.answers, self.version = requests, answers, 0
        self.ask("initialize", processId=None, capabilities={})
        item = {"uri": _URI, "languageId": "fcp", "version": 0, "text": ""}
        self.send("textDocument/didOpen", {"textDocument": item})

    def send(self, method: str, params: object, **more: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.requests.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.requests.flush()

    def messages(self) -> Iterator[Any]:
        while header := self.answers.readline():
            while self.answers.readline().strip():
                pass
            yield json.loads(self.answers.read(int(header.split()[1])))

    def ask(self, method: str, **params: object) -> Any:
        self.send(method, params, id=1)
        return next(message["result"] for message in self.messages() if "id" in message)

    def type(self, text: str) -> None:
        self.version += 1
        own = {"uri": _URI, "version": self.version}
        self.send(
            "textDocument/didChange", {"textDocument": own, "contentChanges": [{"text": text}]}
        )

    def findings(self, text: str) -> None:
        self.type(text)
        pushed = (message.get("params", {}) for message in self.messages())
        found = next(each for each in pushed if each.get("version") == self.version)
        assert all("code" in each for each in found["diagnostics"]), found

    def complete(self, text: str) -> None:
        self.type(text)
        place = {"line": 0, "character": 0}
        assert self.ask("textDocument/completion", textDocument={"uri": _URI}, position=place)


@contextmanager
def started(*arguments: object) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
    command, pipe = [str(BIN / "policylint"), *map(str, arguments)], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as process:
        assert process.stdin and process.stdout
        try:
            yield process.stdin, process.stdout
        finally:
            process.terminate()


def slow_policy() -> str:
    """Its triggers multiply and divide prices, which is the hardest work for the prover."""
    price = [f"latest(p{n % 4})" for n in range(17)]
    fields = "kind: index\nmeasured_in: $/MMBtu\ncovers: gas_day\nposted day_before: 09:00"
    methods = "".join(
        f"method m{n} {{\nwhen: {a} * {b} / {c} + {d} * {a} / {b} > {3 + n}.7 $/MMBtu\n"
        "price: supply\n}\n"
        for n in range(14)
        for a, b, c, d in [price[n : n + 4]]
    )
    sources = "".join(f"source p{n} {{\n{fields}\n}}\n" for n in range(4))
    return sample(f"{sources}fuel gas {{\n{methods}}}")


def seconds(job: Callable[[str], object], text: str) -> float:
    start = time.perf_counter()
    job(text)
    return time.perf_counter() - start


def row(name: str, pairs: list[tuple[float, float]]) -> None:
    own, other = map(statistics.median, zip(*pairs, strict=True))
    print(f"| {name} | {own:.3f} | {other:.2f} | {own / other:.2f} |", flush=True)


def main() -> None:
    print("| Work | Seconds | A whole `check` | Ratio |\n|---|--:|--:|--:|")
    path = inputs.EXAMPLES / "dual_fuel_ct.fcp"
    check = ("policylint", "check", path)
    for package in ("policylint", "rules"):
        compileall.compile_dir(inputs.EXAMPLES.parent / package, quiet=1)
    # No two texts are alike, so nothing can be answered from memory.
    texts = [inputs.DUAL_FUEL.replace("x0: 322", f"x0: 322.{n:08}") for n in range(RUNS)]

    with started("edit", path, "--no-browser") as (_, printed):
        address, opener = printed.readline().decode().strip(), build_opener(ProxyHandler({}))

        def findings(text: str) -> None:
            with opener.open(f"{address}check", json.dumps({"text": text}).encode()) as answer:
                assert json.load(answer)["outcome"] in ("pass", "warnings")

        findings(inputs.DUAL_FUEL)
        row("Findings, `edit`", [(seconds(findings, t), measure(check)[0]) for t in texts])

    with started("server") as pipes, TemporaryDirectory() as folder:
        server = LanguageServer(*pipes)
        server.findings(inputs.DUAL_FUEL)
        row("Findings, `server`", [(seconds(server.findings, t), measure(check)[0]) for t in texts])

        slow = Path(folder, "slow.fcp")
        slow.write_text(slow_policy(), "utf-8")
        start = time.perf_counter()
        subprocess.run([BIN / "policylint", "check", slow], stdout=subprocess.DEVNULL)
        whole = time.perf_counter() - start
        helped, checked = [], []
        for text in texts[:SLOW_RUNS]:
            server.type(slow_policy())
            time.sleep(1)
            helped.append((seconds(server.complete, slow_policy() + "\n"), whole))
            time.sleep(1)
            checked.append((seconds(server.findings, text), whole))
        row("Completion, during a slow proof", helped)
        row("The next text's findings, during a slow proof", checked)


if __name__ == "__main__":
    main()
