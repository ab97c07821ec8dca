"""Compiles all mutants into one copy of the project, since a build for each would take days.

Each function starts by asking which mutant is on, and holds a copy of its body for each.
"""
import json
import subprocess
import sys

COPIED = ["Cargo.toml", "Cargo.lock", "src", "docs", "goals", "grammar", "benches", "tests/suite"]
SWITCH = """
fn mutant(function: usize) -> usize {
    use std::sync::{LazyLock, atomic::{AtomicBool, Ordering::Relaxed}};
    static ON: LazyLock<Option<usize>> = LazyLock::new(|| std::env::var("MUTANT").ok()?.parse().ok());
    static REACHED: [AtomicBool; 9999] = [const { AtomicBool::new(false) }; 9999];
    if let Some(on) = *ON { return on; }
    if !REACHED[function].load(Relaxed) { REACHED[function].store(true, Relaxed); eprintln!("reached {function}"); }
    usize::MAX
}
"""


def write_if_changed(path, content):
    """Leaves the time of an unchanged file alone, for cargo's sake."""
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def function_numbers(mutants):
    functions = sorted({(mutant.file, mutant.body.start) for mutant in mutants if mutant.body})
    return {function: number for number, function in enumerate(functions)}


def woven(text, mutants, numbers, left_out):
    """The text with its `mutants` behind the switch, and the bytes that each one takes up."""
    insertions = []
    for body in {mutant.body for _, mutant in mutants if mutant.body}:
        # Bodies that give an iterator differ in type, so they are boxed.
        is_boxed = "-> impl" in text[text.rfind("fn ", 0, body.start) : body.start]
        box, unbox = ("Box::new({", "}) as Box<dyn Iterator<Item = _>>") if is_boxed else ("", "")
        function = numbers[mutants[0][1].file, body.start]
        insertions.append((body.start + 1, f" match crate::mutant({function}) {{", None))
        for number, mutant in mutants:
            if mutant.body == body and mutant.name not in left_out:
                before, after = text[body.start : mutant.replaced.start], text[mutant.replaced.stop : body.stop]
                arm = f"{number} => return {box}{before}{mutant.replacement}{after}{unbox},\n"
                insertions.append((body.start + 1, arm, mutant))
        insertions += [(body.start + 1, "_ => {} };" + box, None), (body.stop - 1, unbox, None)]
    out, read, places = bytearray(), 0, []
    for at, inserted, mutant in sorted(insertions, key=lambda insertion: insertion[0]):
        out += text[read:at].encode()
        start, read = len(out), at
        out += inserted.encode()
        if mutant:
            places.append((range(start, len(out)), mutant))
    return bytes(out) + text[read:].encode(), places


def write_copy(root, folder, mutants, left_out):
    """Gives the places of the mutants, by file."""
    paths = (path for name in COPIED for path in [root / name, *(root / name).rglob("*")] if path.is_file())
    numbers, places = function_numbers(mutants), {}
    for path in paths:
        file, content = path.relative_to(root).as_posix(), path.read_bytes()
        if own := [(number, mutant) for number, mutant in enumerate(mutants) if mutant.file == file]:
            content, places[file] = woven(content.decode(), own, numbers, left_out)
        elif file == "src/lib.rs":
            content = b"#![allow(warnings, unconditional_panic, arithmetic_overflow)]\n" + content + SWITCH.encode()
        write_if_changed(folder / file, content)
    for copy in (folder / "src").rglob("*.rs"):
        if not (root / copy.relative_to(folder)).exists():
            copy.unlink()
    return places


def build(root, folder, mutants, unviable):
    """Gives the test binary, after adding the names of the mutants that do not compile to `unviable`."""
    command = "cargo test --lib --no-run --message-format=json --config profile.test.lto='off'".split()
    while True:
        places, before = write_copy(root, folder, mutants, unviable), len(unviable)
        run = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE)
        messages = [json.loads(line) for line in run.stdout.splitlines()]
        if run.returncode == 0:
            return next(message["executable"] for message in messages if message.get("executable"))
        errors = [m["message"] for m in messages if m.get("message", {}).get("level") == "error"]
        for span in (span for error in errors for span in error["spans"] if span["is_primary"]):
            while span["expansion"] and span["file_name"] not in places:
                span = span["expansion"]["span"]
            unviable.update(mutant.name for place, mutant in places.get(span["file_name"], [])
                            if span["byte_start"] in place)
        if len(unviable) == before:
            sys.exit("".join(error["rendered"] for error in errors))
