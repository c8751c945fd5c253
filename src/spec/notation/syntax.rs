//! Where the comment on a line of code starts, in a language that is known only by its fence.

use super::value::is_bare_result;
use crate::dialect::{Dialects, Label};
use crate::scan::CODE;
use crate::spec::markdown::CodeLine;
use crate::words::is_among;

/// Fences whose comments describe settings and markup, which have no results.
const DATA_LABELS: &str = "json jsonc json5 yaml yml toml ini cfg conf xml html svg css scss csv \
    dockerfile makefile make cmake properties env dotenv gitignore nginx hcl proto graphql http";

/// The comments of one block.
pub struct Syntax<'d> {
    pub dialects: &'d Dialects,
    /// The markers of its language; none if the language is not known.
    own: Vec<&'static str>,
}

#[derive(Clone, Copy)]
pub struct Comment<'a> {
    /// With its repeats, as in `;;;`.
    pub marker: CodeLine<'a>,
    /// Without the closing marker, if there is one.
    pub body: CodeLine<'a>,
    /// Its marker is that of a postfix language.
    pub is_postfix: bool,
}

impl<'d> Syntax<'d> {
    /// The syntax of a fence with this label, unless it holds data.
    pub fn of(dialects: &'d Dialects, label: &str) -> Option<Self> {
        let dialect = dialects
            .find(label)
            .filter(|it| it.relation_to(label) == Label::Source);
        let own = dialect.map_or("", |it| it.code.comments).split_whitespace();
        (dialect.is_some() || !is_among(label, DATA_LABELS)).then(|| Self {
            dialects,
            own: own.collect(),
        })
    }

    /// The comment on `line`. A marker that may be an operator counts only before an arrow, at the
    /// start of the line, or after a gap.
    pub fn comment_on<'a>(&self, line: CodeLine<'a>) -> Option<Comment<'a>> {
        let mut doubtful = None;
        for offset in CODE.unquoted(line.text).map(|it| it.at) {
            let (before, rest) = line.text.split_at(offset);
            let Some(marker) = self.marker_at(rest) else {
                continue;
            };
            let is_first = before.trim_start().is_empty();
            let is_apart = is_first
                || before.ends_with([' ', '\t'])
                || marker == "//" && before.ends_with([';', ')']);
            let follows_number = before
                .strip_suffix(' ')
                .and_then(|code| code.rsplit(' ').next())
                .is_some_and(|word| word.parse::<f64>().is_ok());
            let bracketed = rest
                .strip_prefix("( ")
                .filter(|_| is_apart)
                .and_then(up_to_bracket);
            // Code may go on after such a comment, as it does after a stack effect.
            if bracketed.is_some_and(|(_, after)| !after.is_empty() && !after.starts_with('\\')) {
                continue;
            }
            let is_stack_picture = !is_first
                && before.ends_with("  ")
                && bracketed.is_some_and(|(inside, _)| is_bare_result(inside));
            let is_operator = matches!(marker, "'" | "/")
                || marker == "(" && !is_stack_picture
                || matches!(marker, "%" | "!") && follows_number;
            if !is_apart || is_operator && !self.own.contains(&marker) {
                continue;
            }
            let comment = Comment::new(
                line.after(offset),
                marker,
                self.dialects.is_postfix_comment(marker),
            );
            let body = comment.body.text;
            let is_spaced = body.is_empty() || body.starts_with([' ', '\t']) || is_stack_picture;
            let has_arrow = ["=>", "→", "⇒", "==>", "-> ", "--> "]
                .iter()
                .any(|arrow| body.trim_start().starts_with(arrow))
                || body.starts_with("> ");
            let is_own = self.own.contains(&marker)
                && (is_spaced
                    || !matches!(marker, "#" | "!" | "\\" | "'")
                    || body.starts_with('='));
            if is_own || has_arrow {
                return Some(
                    doubtful
                        .filter(|first: &Comment<'_>| first.is_prose_before(&comment))
                        .unwrap_or(comment),
                );
            }
            let stands_out = is_first
                || before.ends_with("  ")
                || before.ends_with('\t')
                || marker == "//" && before.trim_end().ends_with([';', ')']);
            if self.own.is_empty() && is_spaced && stands_out {
                doubtful = doubtful.or(Some(comment));
            }
        }
        doubtful
    }

    /// The marker that `text` starts with. A bracket or a slash is one only before a space, and a
    /// word such as `REM` only where that word ends.
    fn marker_at(&self, text: &str) -> Option<&'static str> {
        let fits = |marker: &&str| {
            text.strip_prefix(marker).is_some_and(|rest| match *marker {
                "(" | "/" => rest.starts_with(' '),
                _ => {
                    !(marker.ends_with(char::is_alphanumeric)
                        && rest.starts_with(char::is_alphanumeric))
                }
            })
        };
        self.dialects.comment_markers.iter().copied().find(fits)
    }

    pub fn without_comment<'a>(&self, line: CodeLine<'a>) -> CodeLine<'a> {
        Comment::code_before(self.comment_on(line), line)
    }

    pub fn is_postfix(&self) -> bool {
        self.own
            .iter()
            .any(|marker| self.dialects.is_postfix_comment(marker))
    }

    /// Where the language is not known, takes a marker that stands out beside some code for its
    /// own.
    pub fn learn<'a>(&mut self, lines: &[CodeLine<'a>]) {
        if self.is_known() {
            return;
        }
        let beside = |line: &CodeLine<'a>| {
            self.comment_on(*line)
                .filter(|comment| comment.marker.start > line.trimmed().start)
        };
        let seen = lines
            .iter()
            .find_map(beside)
            .map(|comment| comment.marker.text.trim_end());
        // A language with comments in brackets has those after a backslash too.
        let is_own = |marker: &&str| Some(*marker) == seen || seen == Some("(") && *marker == "\\";
        self.own
            .extend(self.dialects.comment_markers.iter().copied().filter(is_own));
    }

    pub fn is_known(&self) -> bool {
        !self.own.is_empty()
    }

    /// Whether a comment that holds only a value may be taken for the result of `code`.
    pub fn may_be_bare(&self, code: CodeLine<'_>, comment: &Comment<'_>) -> bool {
        let is_unmistakable = is_among(comment.marker.text, "// ⍝ NB. ;; ##");
        !self.own.is_empty() || is_unmistakable || code.text.contains(['(', '.', ' '])
    }
}

/// What a comment in brackets holds and what follows it, given the `text` after its opening
/// bracket.
fn up_to_bracket(text: &str) -> Option<(&str, &str)> {
    const MAX_BYTES: usize = 200;
    let end = text.bytes().take(MAX_BYTES).position(|byte| byte == b')')?;
    Some((text[..end].trim(), text[end + 1..].trim_start()))
}

impl<'a> Comment<'a> {
    fn new(line: CodeLine<'a>, marker: &str, is_postfix: bool) -> Self {
        // The space that makes a bracket or a slash a marker belongs to it.
        let length = marker.len() + usize::from(matches!(marker, "(" | "/"));
        let repeated = if matches!(marker, "#" | ";" | "%" | "//") {
            &marker[..1]
        } else {
            "\n"
        };
        let body = line.tail(line.text[length..].trim_start_matches(repeated));
        let closer = [("(*", "*)"), ("/*", "*/"), ("{-", "-}"), ("(", ")")]
            .into_iter()
            .find(|&(opener, _)| opener == marker);
        let content = closer.and_then(|(_, closer)| body.text.trim_end().strip_suffix(closer));
        Self {
            marker: line.before(body.start - line.start),
            body: body.before(content.unwrap_or(body.text).len()),
            is_postfix,
        }
    }

    /// What `line` has before its `comment`.
    pub fn code_before(comment: Option<Self>, line: CodeLine<'a>) -> CodeLine<'a> {
        let length = comment.map_or(line.text.len(), |comment| comment.marker.start - line.start);
        line.before(line.text[..length].trim_end().len())
    }

    /// Whether this is a comment of words in which `later` only seems to start.
    fn is_prose_before(&self, later: &Self) -> bool {
        self.marker.text == "//" && later.marker.text != "//"
    }
}
