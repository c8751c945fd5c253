//! Printed text as a person sees it.

use std::borrow::Cow;

const ESCAPE: char = '\x1b';

/// `text` without colour codes and other terminal escapes, and with `\n` for every line end.
pub fn plain(text: &str) -> Cow<'_, str> {
    if !text
        .bytes()
        .any(|byte| byte == b'\r' || byte == ESCAPE as u8)
    {
        return Cow::Borrowed(text);
    }
    let mut pieces = text.split(ESCAPE);
    let mut bare = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match after_escape(piece) {
            Some(rest) => bare.push_str(rest),
            None => bare.extend([ESCAPE].into_iter().chain(piece.chars())),
        }
    }
    // A terminal adds its own CR to a program's CRLF.
    Cow::Owned(
        bare.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n"),
    )
}

/// What follows the escape sequence whose ESC stood just before `text`.
fn after_escape(text: &str) -> Option<&str> {
    let is_final = |character: char| ('@'..='~').contains(&character);
    match text.as_bytes().first()? {
        b'[' => {
            (text[1..].trim_start_matches(|it| (' '..='?').contains(&it))).strip_prefix(is_final)
        }
        // A title or link, up to BEL or the next escape.
        b']' => Some(text.split_once('\x07').map_or("", |(_, rest)| rest)),
        b'(' | b')' => text.get(2..),
        b'\\' | b'=' | b'>' | b'7' | b'8' => Some(&text[1..]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_go_and_line_ends_become_one_kind() {
        assert_eq!(plain("\x1b[1;32mok\x1b(B\x1b[m\r\na\rb"), "ok\na\nb");
        assert_eq!(plain("\x1b]8;;file:a\x1b\\link\x1b]8;;\x07!"), "link!");
        assert_eq!(plain("\x1bé \x1b[é"), "\x1bé \x1b[é");
    }
}
