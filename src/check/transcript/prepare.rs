//! Code that was not written for a prompt, made to mean the same at one.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex_lite::Regex;

use crate::check::Target;
use crate::check::fit::dialect;
use crate::scan::CODE;
use crate::spec::{Example, Notation};

pub fn code_to_run<'a>(example: &'a Example, target: &Target) -> Cow<'a, str> {
    let mut code = Cow::from(&example.code);
    let language = match example.notation {
        Notation::Comment | Notation::OutputFence => dialect::of_target(target),
        _ => None,
    };
    // A comment on an assignment states the variable's value.
    if matches!(language, Some("python" | "javascript"))
        && example.notation == Notation::Comment
        && let Some(name) = assigned_last(&code)
    {
        code = format!("{code}\n{name}").into();
    }
    // Node's prompt abbreviates deep and long values, which a comment has in full.
    if language == Some("javascript") && example.notation == Notation::Comment {
        code = format!("{code}\n// in full").into();
    }
    // Given one statement alone, Python's prompt would print each expression in its body.
    if language == Some("python") && code.contains('\n') && !code.contains("__future__") {
        code = format!("pass\n{code}").into();
    }
    code
}

/// The variable that the last statement of `code` assigns to.
fn assigned_last(code: &str) -> Option<&str> {
    static ASSIGNMENT: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r"^(?:(?:const|let|var) +)?([A-Za-z_$][\w$.]*) *[-+*/]?=[^=>]").ok()
    });
    let starts_statement = |line: &&str| !line.starts_with([' ', '\t', ')', ']', '}', '#', '/']);
    let last = code.lines().rfind(starts_statement)?;
    let last = last.trim_end_matches([';', ' ']);
    let separator = CODE.unquoted(last).filter(|it| it.character == ';').last();
    let last = separator.map_or(last, |it| last[it.at + 1..].trim_start());
    Some(ASSIGNMENT.as_ref()?.captures(last)?.get(1)?.as_str())
}

#[cfg(test)]
mod tests {
    use super::assigned_last;

    #[test]
    fn only_the_last_statement_assigns() {
        assert_eq!(assigned_last("f(); let a = g('; b=1');"), Some("a"));
        assert_eq!(assigned_last("a = 1; f(a)"), None);
        assert_eq!(assigned_last("parse('text/html; charset=utf-8')"), None);
    }
}
