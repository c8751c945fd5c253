//! Builtins that are never given generated operands, because they may do harm with them.

use crate::check::Target;
use crate::spec::{Entry, Spec};
use crate::words::{Words, is_among, words};

/// Parts of a builtin's name, or of an operand's.
const IN_NAMES: Words = "file files filename filepath dir dirs directory folder mkdir rmdir rm \
    unlink chmod chown chdir fopen fwrite system syscall shell sh exec execve popen spawn fork kill \
    socket http https download upload curl wget reboot shutdown";
/// Words of a description, or of the heading over it.
const IN_PROSE: Words = "file files filename filesystem directory directories folder folders disk \
    subprocess syscall shell socket sockets network internet download downloads upload uploads";
const PHRASES: [&str; 12] = [
    "a process",
    "the process",
    "new process",
    "child process",
    "system command",
    "external command",
    "external program",
    "operating system",
    "system call",
    "http request",
    "get request",
    "post request",
];
/// Beside a URL, these say that it is visited, and not only parsed.
const VISITS: Words =
    "fetch fetches get gets open opens request requests connect connects post posts send sends";

/// Why `target` is not to run the builtin of `entry`, if it is not.
pub fn of_entry(spec: &Spec, entry: &Entry, target: &Target) -> Option<String> {
    if entry.marks.safe || !target.conventions.reaches_the_system {
        return None;
    }
    let heading = entry.section.map(|index| &spec.headings[index].text);
    let texts = [&entry.prose]
        .into_iter()
        .chain(&entry.title)
        .chain(heading);
    let is_harmful = entry
        .names
        .iter()
        .any(|name| is_harmful_word(spec, name, target))
        || entry.signatures().any(|it| has_harmful_part(&it.text))
        || texts.into_iter().any(|it| describes_harm(it));
    is_harmful.then(|| REASON.to_owned())
}

pub const REASON: &str =
    "it may touch files, processes or the network; the mark `safe` lets it run";

/// Whether a word's dialect or its spelling shows that it reaches the system.
pub fn is_harmful_word(spec: &Spec, word: &str, target: &Target) -> bool {
    target.conventions.reaches_the_system
        && (target.dialect(spec).code.is_never_run(word) || has_harmful_part(word))
}

/// `readFile`, `read_file` and `read-file` all have the part "file".
fn has_harmful_part(name: &str) -> bool {
    let mut spaced = String::new();
    for character in name.chars() {
        if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(character);
    }
    words(&spaced).any(|part| is_among(part, IN_NAMES))
}

fn describes_harm(markdown: &str) -> bool {
    // The target of a link says nothing of the builtin.
    let mut pieces = markdown.split("](");
    let shown = pieces
        .next()
        .into_iter()
        .chain(pieces.map(|it| it.split_once(')').map_or(it, |it| it.1)));
    let text = shown
        .flat_map(words)
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase();
    let has = |list| words(&text).any(|word| is_among(word, list));
    let has_phrase = |phrase: &&str| format!("{text} ").contains(&format!("{phrase} "));
    has(IN_PROSE) || PHRASES.iter().any(has_phrase) || has("url urls host server") && has(VISITS)
}
