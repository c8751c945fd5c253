//! A name and its stack effect on one line of a code block, list or paragraph.

use std::ops::Range;

use super::super::markdown::{CodeBlock, Paragraph, plain_text};
use super::super::{Entry, EntryForm, Role};
use super::rules::NAME_WITH_EFFECT;
use super::signature;
use crate::spec::claim::rules::{SIGNATURE_LINE, STACK_COMMENT};
use crate::words::is_among;

const COMMENT_MARKERS: &str = "\\ ! # // ; -- - – — :";

/// The entries of a block that is mostly lines like `swap ( a b -- b a ) \ exchange`.
pub fn in_block(block: &CodeBlock<'_>) -> Vec<Entry> {
    let lines = block.lines.iter().filter(|line| !line.is_blank());
    let entries = block
        .lines
        .iter()
        .filter(|line| line.text.contains('('))
        .filter_map(|line| {
            let entry = read(line.text, line.trimmed().range())?;
            let is_comment =
                is_among(&entry.names[0], "\\ // :") && line.text.trim_end().ends_with(')');
            (!is_comment && entry.names[0] != ">>>").then_some(entry)
        });
    let entries: Vec<Entry> = entries.collect();
    if !entries.is_empty() && entries.len() * 2 >= lines.count() {
        entries
    } else {
        Vec::new()
    }
}

/// The entry that a list item starts with, or those in a paragraph's code spans.
pub fn in_paragraph(paragraph: &Paragraph) -> Vec<Entry> {
    let inline = &paragraph.inline;
    if paragraph.opens.is_some()
        && let Some(entry) = read(&plain_text(&inline.pieces), inline.range.clone())
    {
        return vec![entry];
    }
    let spans = inline.pieces.iter().filter(|piece| piece.is_code());
    spans
        .filter_map(|span| read(&span.text, span.range.clone()))
        .filter(|entry| entry.prose.is_empty())
        .collect()
}

fn read(text: &str, range: Range<usize>) -> Option<Entry> {
    let (name, effect, rest) = signature::after_name(text)?;
    // With an arrow, it is more likely a call that takes a function.
    if !effect.contains("--") && !effect.starts_with("( ") {
        return None;
    }
    let mut entry = Entry {
        names: vec![name.to_owned()],
        ..Entry::by(&NAME_WITH_EFFECT, EntryForm::Line, range.clone())
    };
    entry.state(&STACK_COMMENT, Role::Signature, effect, range);
    entry.prose = match rest.split_once(' ') {
        Some((marker, remark)) if is_among(marker, COMMENT_MARKERS) => remark.trim().to_owned(),
        _ => rest.to_owned(),
    };
    Some(entry)
}

/// Gives `entry` the signatures of a block that holds nothing else, and says whether it does.
pub fn state_block(entry: &mut Entry, block: &CodeBlock<'_>) -> bool {
    let lines = block
        .lines
        .iter()
        .filter(|line| !line.is_blank())
        .map(|line| line.trimmed());
    let is_signature = |text| signature::is_stack_effect(text) || signature::is_picture(text);
    if block.content().is_empty()
        || !lines
            .clone()
            .all(|line| is_signature(line.text) && !line.text.starts_with("->"))
    {
        return false;
    }
    for line in lines {
        entry.state(&SIGNATURE_LINE, Role::Signature, line.text, line.range());
    }
    true
}
