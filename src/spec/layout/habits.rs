//! What all of a document's signatures show, and no single one does.

use super::super::claim::{Sides, WrittenCall, is_bracketed, is_type_word};
use super::super::{Entry, EntryForm, Habits, Role, Statement};

/// The signatures that are looked at for their ends.
const SAMPLE: usize = 200;

/// Gives each entry the document's habits, and the name that follows from them.
pub fn learn(entries: &mut [Entry], top_first: bool) {
    let stated = |role| {
        let statements = entries.iter().flat_map(|entry| &entry.statements);
        statements.filter(move |it| it.role == role)
    };
    let pictures = stated(Role::Signature).count();
    let bracketed = stated(Role::Signature)
        .filter(|it| is_bracketed(&it.text))
        .count();
    let shows_receiver = |it: &Statement| call(it).is_some_and(|it| it.shows_receiver());
    let mut habits = Habits {
        top_first,
        end_marks: [None, None],
        brackets_are_stack: bracketed >= 3 && bracketed * 3 >= pictures * 2,
        has_receivers: stated(Role::Call).any(shows_receiver),
    };
    let sides: Vec<Sides> = stated(Role::Signature)
        .take(SAMPLE)
        .filter_map(|it| Sides::of(&it.text, &habits).ok())
        .collect();
    habits.end_marks = [0, 1].map(|end| end_mark(&sides, end).map(Into::into));
    // Where every name ends in `()`, that marks a function, and says nothing of its arguments.
    let mut in_names = entries
        .iter()
        .filter_map(|entry| entry.statements.first().filter(|it| is_in_name(entry, it)));
    let marks_functions = in_names.all(|it| call(it).is_none_or(|it| it.is_bare()));
    for entry in entries {
        entry.habits = habits.clone();
        drop_restated_calls(entry, marks_functions);
        let mut calls = entry.statements.iter().filter_map(call);
        let name = calls
            .next()
            .map(|it| (it.name(habits.has_receivers), it.path));
        if let Some((name, path)) = name
            && entry.names[0].ends_with(name) | entry.names[0].eq_ignore_ascii_case(name)
            && (name != path || !entry.names[0].contains(['.', ':', '$']))
        {
            entry.names[0] = name.to_owned();
        }
    }
}

/// The sign that most signatures have at this end of both sides, if it is no value.
fn end_mark<'a>(sides: &'a [Sides], end: usize) -> Option<&'a str> {
    let signs = || sides.iter().filter_map(|it| it.shared_ends()[end]);
    let uses = |sign: &&str| signs().filter(|it| it == sign).count();
    let sign = signs().max_by_key(uses)?;
    let is_value =
        is_type_word(sign) || sign == "_" || sign.len() < 3 && sign.starts_with(char::is_lowercase);
    let is_ever_alone = sides
        .iter()
        .any(|it| it.operands == sign || it.results == sign);
    let is_sign = is_ever_alone || !sign.contains(char::is_alphanumeric);
    (!is_value && is_sign && uses(&sign) >= 3 && uses(&sign) * 3 >= sides.len() * 2).then_some(sign)
}

fn call(statement: &Statement) -> Option<WrittenCall<'_>> {
    (statement.role == Role::Call).then(|| WrittenCall::at_start(&statement.text))?
}

/// Whether a call is the entry's heading or the name in its row, and not a line about it.
fn is_in_name(entry: &Entry, statement: &Statement) -> bool {
    entry.form != EntryForm::Line && statement.role == Role::Call && statement.line == entry.line
}

fn drop_restated_calls(entry: &mut Entry, marks_functions: bool) {
    let signatures = entry.signatures().count();
    let is_mere_name =
        |it: &Statement| is_in_name(entry, it) && call(it).is_some_and(|it| it.is_bare());
    if entry.statements.first().is_some_and(is_mere_name) && (marks_functions || signatures > 1) {
        entry.statements.remove(0);
    }
    let mut seen = std::collections::HashSet::new();
    (entry.statements).retain(|it| it.role != Role::Call || seen.insert(it.text.clone()));
}
