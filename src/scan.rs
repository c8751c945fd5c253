//! Finds the strings and brackets in a line of code, a written value or a signature.

/// How one sort of text writes strings and brackets.
#[derive(Clone, Copy)]
pub struct Scanner {
    /// Whether the character at this offset of the text starts a string.
    pub opens_string: fn(&str, usize) -> bool,
    /// Pairs such as `[]`.
    pub brackets: &'static [[char; 2]],
}

/// A character that stands outside strings.
#[derive(Clone, Copy)]
pub struct Scanned {
    pub at: usize,
    pub character: char,
    /// The number of brackets around it. A bracket is not around itself.
    pub depth: usize,
    /// 1 for an opening bracket, -1 for a closing one, and otherwise 0.
    pub step: isize,
}

/// Code in no particular language.
pub const CODE: Scanner = Scanner {
    opens_string: |text, at| match text.as_bytes()[at] {
        b'"' => true,
        b'\'' => !quotes_a_list(text, at) && !ends_in_word(&text[..at]),
        _ => false,
    },
    brackets: &[['(', ')'], ['[', ']'], ['{', '}']],
};

/// Values as stack languages write them. There, `'` mostly starts a character or a name.
pub const WRITTEN_STACK: Scanner = Scanner {
    opens_string: |text, at| text[at..].starts_with(['"', '`', '|']),
    ..CODE
};

/// A stack comment, in which any other bracket, and any quote, may be a name.
pub const STACK_COMMENT: Scanner = Scanner {
    opens_string: |_, _| false,
    brackets: &[['(', ')']],
};

impl Scanner {
    /// The characters outside strings. A quote that is never closed is an ordinary character.
    pub fn unquoted(self, text: &str) -> impl Iterator<Item = Scanned> {
        let (mut resume, mut depth) = (0, 0_usize);
        // Looking for the end of each such quote again would take quadratic time.
        let mut never_closed = Vec::new();
        text.char_indices().filter_map(move |(at, character)| {
            if at >= resume && (self.opens_string)(text, at) && !never_closed.contains(&character) {
                match string_length(&text[at..], character) {
                    Some(length) => resume = at + length,
                    None => never_closed.push(character),
                }
            }
            if at < resume {
                return None;
            }
            let (before, step) = (depth, self.step(character));
            depth = depth.saturating_add_signed(step);
            Some(Scanned {
                at,
                character,
                depth: depth.min(before),
                step,
            })
        })
    }

    /// The characters outside strings and brackets, with their offsets.
    pub fn outermost(self, text: &str) -> impl Iterator<Item = (usize, char)> {
        let outermost = self
            .unquoted(text)
            .filter(|it| it.depth == 0 && it.step == 0);
        outermost.map(|it| (it.at, it.character))
    }

    /// The offset just after the bracket that closes the first one in `text`.
    pub fn group_end(self, text: &str) -> Option<usize> {
        let closing = self
            .unquoted(text)
            .find(|it| it.depth == 0 && it.step < 0)?;
        Some(closing.at + closing.character.len_utf8())
    }

    fn step(self, character: char) -> isize {
        let step = |&[opening, closing]: &[char; 2]| {
            isize::from(character == opening) - isize::from(character == closing)
        };
        self.brackets.iter().map(step).sum()
    }
}

/// The length of the string that `text` starts with, both `quote`s included. A backslash escapes.
pub fn string_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.strip_prefix(quote)?.char_indices();
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return Some(at + 2 * quote.len_utf8());
        } else if character == '\\' {
            characters.next();
        }
    }
    None
}

/// [`string_length`] in any of the three usual quotes.
pub fn quoted_length(text: &str) -> Option<usize> {
    ['"', '\'', '`']
        .into_iter()
        .find_map(|quote| string_length(text, quote))
}

/// How many more brackets a line of code opens than it closes.
pub fn open_brackets(line: &str) -> isize {
    if !line.contains(['(', ')', '[', ']', '{', '}']) {
        return 0;
    }
    CODE.unquoted(line).map(|it| it.step).sum()
}

/// The position among `lines` of the first that leaves none of their brackets open.
pub fn closing_line<'a>(mut lines: impl Iterator<Item = &'a str>) -> Option<usize> {
    let mut open = 0;
    lines.position(|line| {
        open += open_brackets(line);
        open <= 0
    })
}

/// Whether the apostrophe at `at` is like that of `'(1 2)`, and unlike that of `f('(a)')`.
fn quotes_a_list(line: &str, at: usize) -> bool {
    let is_argument = ["(", "[", ",", ", ", " = ", ": "]
        .iter()
        .any(|lead| line[..at].ends_with(lead));
    line[at + 1..].starts_with('(') && !is_argument
}

/// An apostrophe after a word is part of it, as in `don't`. After one letter it opens `b'…'`.
fn ends_in_word(text: &str) -> bool {
    text.chars()
        .rev()
        .take(2)
        .filter(|it| it.is_alphanumeric())
        .count()
        == 2
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outermost(text: &str) -> String {
        CODE.outermost(text).map(|(_, it)| it).collect()
    }

    #[test]
    fn strings_and_brackets_hide_what_is_in_them() {
        assert_eq!(outermost(r#"a(b, [c]),"d\")",e"#), "a,,e");
        assert_eq!(outermost("b'x' don't '(1) f('(')"), "b don't ' f");
        assert_eq!(CODE.group_end("#[1, ']', [2]] 3"), Some(14));
    }

    #[test]
    fn an_unclosed_quote_or_a_stray_bracket_hides_nothing() {
        assert_eq!(outermost("a) \"b, c"), "a \"b, c");
        assert_eq!(open_brackets("}) \"["), -1);
        assert_eq!(CODE.group_end("[[1]"), None);
    }
}
