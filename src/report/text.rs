//! Makes a user's text safe and short enough to show to a person.

use std::borrow::Cow;

/// `text` with control characters spelled out, so that it cannot drive a terminal.
/// Line feeds and tabs stay.
pub fn inert(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hazard) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if is_hazard(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    Cow::Owned(safe)
}

/// Controls, the marks that reorder a line, and the two characters that XML forbids.
fn is_hazard(character: char) -> bool {
    match character {
        '\n' | '\t' => false,
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => true,
        _ => character.is_control(),
    }
}

/// `text` on one line of at most about `width` characters.
pub fn one_line(text: &str, width: usize) -> String {
    inert(&shorten(text, width)).replace('\n', "\\n")
}

/// `text` with its middle left out if it has more than `width` characters.
pub fn shorten(text: &str, width: usize) -> Cow<'_, str> {
    if text.chars().nth(width).is_none() {
        return Cow::Borrowed(text);
    }
    let offsets = || text.char_indices().map(|(at, _)| at);
    let head = offsets().nth(width * 3 / 4).unwrap_or(text.len());
    let tail = offsets().nth_back(width / 4).unwrap_or(0).max(head);
    Cow::Owned(format!("{}…{}", &text[..head], &text[tail..]))
}

/// `text` with at most about `lines` lines of `width` characters.
pub fn excerpt(text: &str, lines: usize, width: usize) -> String {
    let shown = text.lines().take(lines).map(|line| one_line(line, width));
    let hidden = text.lines().count().saturating_sub(lines);
    let gap = (hidden > 0).then(|| format!("… {}", counted(hidden, "more line")));
    shown.chain(gap).collect::<Vec<_>>().join("\n")
}

/// "1 file" or "2 files".
pub fn counted(count: usize, noun: &str) -> String {
    match noun.strip_suffix("ry") {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{count} {stem}ries"),
        None if noun.ends_with('s') => format!("{count} {noun}es"),
        None => format!("{count} {noun}s"),
    }
}

/// Colours text for a terminal, or leaves it plain.
#[derive(Clone, Copy, Debug, Default)]
pub struct Palette {
    pub enabled: bool,
}

impl Palette {
    /// Colour if `terminal`, unless the user's environment says otherwise.
    pub fn detect(terminal: bool) -> Self {
        let set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        Self {
            enabled: !set("NO_COLOR") && (set("CLICOLOR_FORCE") || terminal && !dumb),
        }
    }

    pub fn red(self, text: &str) -> String {
        self.paint("31", text)
    }

    pub fn green(self, text: &str) -> String {
        self.paint("32", text)
    }

    pub fn yellow(self, text: &str) -> String {
        self.paint("33", text)
    }

    pub fn bold(self, text: &str) -> String {
        self.paint("1", text)
    }

    pub fn dim(self, text: &str) -> String {
        self.paint("2", text)
    }

    fn paint(self, code: &str, text: &str) -> String {
        if self.enabled {
            format!("\x1b[{code}m{text}\x1b[0m")
        } else {
            text.to_owned()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_cannot_reach_the_terminal() {
        assert_eq!(inert("a\x1b[2J\r\u{9b}\n"), "a\\u{1b}[2J\\r\\u{9b}\n");
    }

    #[test]
    fn long_text_keeps_both_ends() {
        assert_eq!(shorten("éabcdefghijklmnopé", 8), "éabcde…opé");
        assert_eq!(excerpt("1\n2\n3\n4", 2, 8), "1\n2\n… 2 more lines");
    }
}
