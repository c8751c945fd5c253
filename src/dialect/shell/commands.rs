//! What a command does, and where it ends.

use crate::dialect::prompts::lines_through;
use crate::scan::CODE;
use crate::words::{Words, first_word, is_among, is_exactly_among, last_word};

const INSTALLERS: Words = "apt apt-get brew bundle cabal cargo composer conda dnf gem go make \
    npm opam pip pip3 pipx pnpm poetry python python3 stack uv yarn yum";

/// Commands that no other language starts a line with.
const COMMON: Words = "apt apt-get brew cargo cd chmod curl docker gem git mkdir npm npx \
    pip pip3 pnpm rm sudo wget yarn";

pub fn installs(command: &str) -> bool {
    let mut words = command.trim_start_matches("sudo ").split(' ');
    match words.next() {
        Some("git") => words.next() == Some("clone"),
        Some(program) if is_among(program, INSTALLERS) => words
            .take(3)
            .any(|word| is_among(word, "install i add get require")),
        _ => false,
    }
}

/// Whether `code` starts like `npm install`.
pub fn is_common(code: &str) -> bool {
    code.split_once(' ').is_some_and(|(first, rest)| {
        rest.starts_with(|it: char| it.is_ascii_alphabetic() || "-./~".contains(it))
            && is_exactly_among(first, COMMON)
    })
}

/// How many of the lines after a command belong to it.
pub fn further_lines(command: &str, rest: &[&str]) -> usize {
    let is_broken = |line: &str| line.ends_with(['\\', '|']) || line.ends_with("&&");
    let open_quote = CODE
        .unquoted(command)
        .find(|it| matches!(it.character, '\'' | '"') && command[..it.at].ends_with([' ', '=']));
    let opens_block = matches!(last_word(command), "do" | "then" | "{" | "(" | "in");
    let has_second_prompt = |line: &&&str| line.split_whitespace().next() == Some(">");
    let prompted = rest.iter().take_while(has_second_prompt).count();
    let may_go_on = is_broken(command)
        || opens_block
        || is_among(first_word(command), "for while until if case function")
        || open_quote.is_some()
        || command.contains("<<")
        || command.ends_with(';');
    // After a finished command, `>` is the start of its output.
    if prompted > 0 && may_go_on {
        prompted
    } else if let Some(word) = here_document_end(command) {
        lines_through(rest, |line| line == word)
    } else if is_broken(command) {
        lines_through(rest, |line| !is_broken(line))
    } else if let Some(quote) = open_quote {
        lines_through(rest, |line| line.matches(quote.character).count() % 2 == 1)
    } else if opens_block {
        lines_through(rest, |line| is_among(line, "done fi } ) esac"))
    } else {
        0
    }
}

fn here_document_end(command: &str) -> Option<&str> {
    let rest = command.split_once("<<")?.1.trim_start_matches(['-', ' ']);
    let word = rest
        .split([' ', ';', '|', ')'])
        .next()?
        .trim_matches(['\'', '"', '\\']);
    word.starts_with(char::is_alphabetic).then_some(word)
}
