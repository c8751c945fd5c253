//! Where the comment on a line of code starts, in a language that is known only by its fence.

use super::super::markdown::CodeLine;
use super::super::text::is_among;
use super::value::is_bare_result;
use crate::scan::CODE;

/// Each marker, with the fences in which it surely starts a comment.
const MARKERS: [(&str, &str); 16] = [
    (
        "#",
        "python py python3 ruby rb crystal cr elixir ex exs perl pl raku r julia jl nim sh bash zsh \
         shell fish powershell ps1 tcl awk jq coffee coffeescript php janet nix uiua bqn dc bc nu gdscript",
    ),
    (
        "//",
        "js javascript jsx mjs ts typescript tsx node c cpp c++ cs csharp java kotlin kt scala go \
         golang rust rs swift dart php groovy d zig v fsharp reason rescript gleam wren odin jsonnet",
    ),
    (
        "--",
        "lua haskell hs elm purescript sql ada idris agda lean moonscript applescript",
    ),
    (
        ";",
        "clojure clj cljs lisp commonlisp common-lisp cl elisp emacs-lisp scheme racket rkt fennel hy red rebol",
    ),
    ("%", "erlang erl prolog matlab octave postscript ps"),
    ("\\", "forth fs 4th gforth"),
    ("( ", "forth fs 4th gforth"),
    ("!", "factor fortran"),
    (";#", "tcl"),
    ("/ ", "k q"),
    ("⍝", "apl"),
    ("NB.", "j"),
    ("(*", "ocaml ml sml fsharp mathematica wolfram joy pascal"),
    (
        "/*",
        "c cpp js javascript ts typescript java php go rust css",
    ),
    ("{-", "haskell hs"),
    ("'", "vb vba vbnet basic"),
];

/// Fences whose comments describe settings and markup, which have no results.
const DATA_LANGUAGES: &str = "json jsonc json5 yaml yml toml ini cfg conf xml html svg css scss csv \
    dockerfile makefile make cmake properties env dotenv gitignore nginx hcl proto graphql http";

/// The comments of one block.
pub struct Syntax {
    /// The markers of its language; none if the language is not known.
    own: Vec<&'static str>,
}

#[derive(Clone, Copy)]
pub struct Comment<'a> {
    /// With its repeats, as in `;;;`.
    pub marker: CodeLine<'a>,
    /// Without the closing marker, if there is one.
    pub body: CodeLine<'a>,
}

impl Syntax {
    /// The syntax of a fence, unless it holds data.
    pub fn of(language: &str) -> Option<Self> {
        let own = MARKERS
            .iter()
            .filter(|(_, languages)| is_among(language, languages));
        (!is_among(language, DATA_LANGUAGES)).then(|| Self {
            own: own.map(|&(marker, _)| marker).collect(),
        })
    }

    /// The comment on `line`. A marker that may be an operator counts only before an arrow, at the
    /// start of the line, or after a gap.
    pub fn comment_on<'a>(&self, line: CodeLine<'a>) -> Option<Comment<'a>> {
        let mut doubtful = None;
        for offset in CODE.unquoted(line.text).map(|it| it.at) {
            let (before, rest) = line.text.split_at(offset);
            let Some(&(marker, _)) = MARKERS.iter().rfind(|(marker, _)| rest.starts_with(marker))
            else {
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
            let is_operator = matches!(marker, "'" | "/ ")
                || marker == "( " && !is_stack_picture
                || matches!(marker, "%" | "!") && follows_number;
            if !is_apart || is_operator && !self.own.contains(&marker) {
                continue;
            }
            let comment = Comment::new(line.after(offset), marker);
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

    pub fn without_comment<'a>(&self, line: CodeLine<'a>) -> CodeLine<'a> {
        Comment::code_before(self.comment_on(line), line)
    }

    pub fn is_postfix(&self) -> bool {
        self.own.contains(&"\\") || self.own.contains(&"!")
    }

    /// Where the language is not known, takes a marker that stands out beside some code for its own.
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
            .map(|comment| comment.marker.text);
        self.own.extend(
            MARKERS
                .iter()
                .map(|&(marker, _)| marker)
                .filter(|marker| Some(*marker) == seen || seen == Some("( ") && *marker == "\\"),
        );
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

/// What a comment of Forth holds and what follows it, given the `text` after its opening bracket.
fn up_to_bracket(text: &str) -> Option<(&str, &str)> {
    const MAX_BYTES: usize = 200;
    let end = text.bytes().take(MAX_BYTES).position(|byte| byte == b')')?;
    Some((text[..end].trim(), text[end + 1..].trim_start()))
}

impl<'a> Comment<'a> {
    fn new(line: CodeLine<'a>, marker: &str) -> Self {
        let repeated = if matches!(marker, "#" | ";" | "%" | "//") {
            &marker[..1]
        } else {
            "\n"
        };
        let body = line.tail(line.text[marker.len()..].trim_start_matches(repeated));
        let closer = [("(*", "*)"), ("/*", "*/"), ("{-", "-}"), ("( ", ")")]
            .into_iter()
            .find(|&(opener, _)| opener == marker);
        let content = closer.and_then(|(_, closer)| body.text.trim_end().strip_suffix(closer));
        Self {
            marker: line.before(body.start - line.start),
            body: body.before(content.unwrap_or(body.text).len()),
        }
    }

    /// What `line` has before its `comment`.
    pub fn code_before(comment: Option<Self>, line: CodeLine<'a>) -> CodeLine<'a> {
        let length = comment.map_or(line.text.len(), |comment| comment.marker.start - line.start);
        line.before(line.text[..length].trim_end().len())
    }

    /// Whether it is a comment of Forth or Factor.
    pub fn is_postfix(&self) -> bool {
        matches!(self.marker.text, "\\" | "!" | "( ")
    }

    /// Whether this is a comment of words in which `later` only seems to start.
    fn is_prose_before(&self, later: &Self) -> bool {
        self.marker.text == "//" && later.marker.text != "//"
    }
}
