//! Decides which sightings count, by how often their pattern recurs.

use std::collections::{HashMap, HashSet};

use super::super::entry::heading::is_section;
use super::sides::Side;
use super::sighting::{Pattern, Place, Sighting};
use super::signature::Form;
use super::{Section, is_title, sides};
use crate::words::words;

/// A pattern with a signature is a layout once it has so many lines, or names.
const SIGNED: usize = 3;
/// Without one it takes more, since options and parameters are listed in the same way.
const UNSIGNED: usize = 10;

/// A sighting, and the index of its section.
type Placed = (Sighting, usize);

/// The sightings that count. `rows` is the number of rows in all tables.
pub fn confirmed(seen: Vec<Placed>, sections: &mut [Section], rows: usize) -> Vec<Sighting> {
    mark_parts(sections);
    let mut seen = joined(seen, sections);
    drop_labels(&mut seen);
    for (sighting, section) in &mut seen {
        name_or_adopt(sighting, &sections[*section]);
    }
    drop_formulas(&mut seen);
    drop_parameters(&mut seen, sections);
    lend_forms(&mut seen);

    let layouts = signed_layouts(&seen);
    let counts = |it: &Sighting| it.is_sure || layouts.contains(&(it.pattern, it.is_named()));
    let mut named_in = None;
    for (sighting, section) in seen.iter().filter(|(it, _)| counts(it)) {
        match sighting.is_named() {
            true => named_in = Some(*section),
            false => sections[*section].is_signed |= named_in != Some(*section),
        }
    }
    // Under a heading that has its own signature, other names are parameters or mentions.
    let is_in_entry = |section: &Section| section.is_signed && !section.names.is_empty();
    let is_listed_call = |it: &Sighting| {
        it.pattern.form == Some(Form::Call)
            && it.pattern.place == Place::Item
            && !it.remark.is_empty()
            && counts(it)
    };
    seen.retain(|(it, at)| {
        !it.is_named() || it.is_sure || is_listed_call(it) || !is_in_entry(&sections[*at])
    });
    let signed = seen
        .iter()
        .filter(|(it, _)| it.is_named() && counts(it))
        .count();
    let headings = sections
        .iter()
        .filter(|it| it.is_certain || is_in_entry(it))
        .count();
    let is_glossary = glossaries(&seen, sections, &layouts, signed + headings + rows);

    let kept = seen
        .into_iter()
        .zip(is_glossary)
        .filter(|((it, _), listed)| counts(it) || *listed);
    let mut kept: Vec<Placed> = kept.map(|(it, _)| it).collect();
    end_entries(&mut kept, sections);
    kept.into_iter().map(|(it, _)| it).collect()
}

fn mark_parts(sections: &mut [Section]) {
    let mut uses: HashMap<String, usize> = HashMap::new();
    for section in sections
        .iter()
        .filter(|it| is_title(&it.text) && !it.is_certain)
    {
        *uses.entry(section.text.clone()).or_default() += 1;
    }
    for section in sections {
        let recurs = uses.get(&section.text).is_some_and(|it| *it >= SIGNED);
        section.is_part = section.parent > 0
            && !section.is_certain
            && (recurs
                || is_section(&section.text)
                || section.text.ends_with('s') && Side::named(&section.text).is_some());
    }
}

/// Puts each sighting in the section of its entry, and makes one of `Inputs:` and `Outputs:`.
fn joined(seen: Vec<Placed>, sections: &[Section]) -> Vec<Placed> {
    let mut joined: Vec<Placed> = Vec::new();
    for (sighting, own) in seen {
        let Section {
            is_part, parent, ..
        } = sections[own];
        let section = if is_part && !sections[parent].names.is_empty() {
            parent
        } else {
            own
        };
        let Some(results) = sighting
            .signature
            .as_ref()
            .filter(|it| sides::is_only_results(it))
        else {
            joined.push((sighting, section));
            continue;
        };
        if let Some((last, _)) = joined.last_mut().filter(|it| it.1 == section)
            && let Some(whole) = last
                .signature
                .as_ref()
                .and_then(|it| sides::completed(it, results))
        {
            last.signature = Some(whole);
        }
    }
    joined
}

/// A capitalised word that starts many lines is a label, and not a name.
fn drop_labels(seen: &mut Vec<Placed>) {
    let mut uses: HashMap<String, usize> = HashMap::new();
    for (sighting, _) in seen
        .iter()
        .filter(|(it, _)| it.is_named() && is_title(&it.names[0]))
    {
        *uses.entry(sighting.names[0].clone()).or_default() += 1;
    }
    seen.retain_mut(|(it, _)| {
        let is_label = |name: &String| {
            uses.get(name)
                .is_some_and(|uses| *uses >= SIGNED || is_section(name))
        };
        if !it.is_sure && it.names.first().is_some_and(is_label) {
            it.names.clear();
        }
        it.is_named() || it.signature.is_some()
    });
}

/// A line that restates the name in its heading is that entry's signature. Any other call names a
/// builtin of its own.
fn name_or_adopt(sighting: &mut Sighting, section: &Section) {
    let Some(signature) = &sighting.signature else {
        return;
    };
    let path = signature.call().map(|it| it.path.to_owned());
    let last_part = |name: &str| {
        let part = name.rsplit(['.', '·', ':', '#']).find(|it| !it.is_empty());
        part.unwrap_or(name).trim_start_matches('$').to_lowercase()
    };
    let is_own = |name: &String| {
        section
            .names
            .iter()
            .any(|it| last_part(it) == last_part(name))
    };
    let is_dubious = signature.form == Form::Picture && !signature.is_sure;
    if sighting.names.first().or(path.as_ref()).is_some_and(is_own) {
        sighting.names.clear();
        sighting.is_sure = !is_dubious;
    } else if let Some(path) = path.filter(|_| !sighting.is_named()) {
        sighting.names.push(path);
        sighting.is_sure = false;
    }
}

/// Where an entry has a plain signature, a line such as `abs(a)` or `-a` is its formula.
fn drop_formulas(seen: &mut Vec<Placed>) {
    let is_plain = |it: &Sighting| {
        it.is_sure && matches!(it.pattern.form, Some(Form::Comment | Form::Picture))
    };
    let signed: HashSet<usize> = (seen.iter().filter(|(it, _)| !it.is_named() && is_plain(it)))
        .map(|it| it.1)
        .collect();
    let is_formula = |it: &Sighting| {
        !it.is_named() && matches!(it.pattern.form, Some(Form::Call | Form::Letters))
    };
    seen.retain(|(it, section)| !(is_formula(it) && signed.contains(section)));
}

/// Beside a whole signature, "Parameters" and "Returns" only explain it.
fn drop_parameters(seen: &mut Vec<Placed>, sections: &[Section]) {
    let is_whole = |it: &Sighting| it.pattern.form.is_some_and(|it| it != Form::Fields);
    let signed: HashSet<usize> = seen
        .iter()
        .filter(|(it, _)| is_whole(it))
        .map(|it| it.1)
        .collect();
    seen.retain(|(it, at)| {
        it.pattern.form != Some(Form::Fields) || !signed.contains(at) && !sections[*at].is_signed
    });
}

/// A name on a line of its own takes the form of the signature under it.
fn lend_forms(seen: &mut [Placed]) {
    for at in 1..seen.len() {
        let ([.., (name, section)], [(next, next_section), ..]) = seen.split_at_mut(at) else {
            continue;
        };
        let is_above = name.remark.is_empty()
            || name.pattern.place == Place::Item && next.range.start < name.end;
        if name.signature.is_none() && !next.is_named() && section == next_section && is_above {
            name.pattern.form = next.pattern.form;
        }
    }
}

/// The patterns with a signature that recur, each with whether its lines have names.
fn signed_layouts(seen: &[Placed]) -> HashSet<(Pattern, bool)> {
    let mut groups: HashMap<(Pattern, bool), Vec<&Placed>> = HashMap::new();
    for placed in seen.iter().filter(|(it, _)| it.pattern.form.is_some()) {
        groups
            .entry((placed.0.pattern, placed.0.is_named()))
            .or_default()
            .push(placed);
    }
    groups.retain(|(pattern, is_named), lines| {
        let names: HashSet<_> = lines
            .iter()
            .filter_map(|(it, _)| it.names.first())
            .collect();
        let mut texts = lines.iter().filter_map(|(it, _)| it.signature.as_ref());
        let is_firm = match pattern.form {
            // A word with a hyphen has the same shape, but never an empty side.
            Some(Form::Letters) => texts.any(|it| words(&it.text).count() == 1),
            // Programs and sentences are full of calls.
            Some(Form::Call) if pattern.place == Place::Block => {
                lines
                    .iter()
                    .filter(|(it, _)| it.is_telling() || !it.remark.is_empty())
                    .count()
                    * 2
                    > lines.len()
            }
            Some(Form::Call) => !pattern.is_sentence || pattern.place == Place::Item,
            _ => true,
        };
        is_firm && if *is_named { names.len() } else { lines.len() } >= SIGNED
    });
    groups.into_keys().collect()
}

/// For each sighting, whether it counts although it has no signature that says so. Such names
/// must outnumber the document's `other` entries, or be aliases that stand among signed ones.
fn glossaries(
    seen: &[Placed],
    sections: &[Section],
    layouts: &HashSet<(Pattern, bool)>,
    other: usize,
) -> Vec<bool> {
    let mut item_end = 0;
    let may_count = seen.iter().map(|(it, section)| {
        let is_nested = it.range.start < item_end;
        if it.is_named() && it.pattern.place == Place::Item && !is_nested {
            item_end = it.end;
        }
        let is_builtin = it
            .names
            .first()
            .is_some_and(|name| !is_option_or_path(name) && !is_title(name));
        let section = &sections[*section];
        is_builtin && !is_nested && !section.is_about_options && !section.is_certain
    });
    let may_count: Vec<bool> = may_count.collect();
    let mut names: HashMap<Pattern, HashSet<&str>> = HashMap::new();
    for ((it, _), _) in seen.iter().zip(&may_count).filter(|it| *it.1) {
        let is_prose = it.pattern.is_sentence
            && it.pattern.place == Place::Paragraph
            && it.signature.is_none();
        if !is_prose && (!it.remark.is_empty() || it.pattern.place != Place::Item) {
            names.entry(it.pattern).or_default().insert(&it.names[0]);
        }
    }
    let counts = |((it, _), may_count): (&Placed, bool)| {
        let size = names.get(&it.pattern).map_or(0, HashSet::len);
        let is_alike = |(signed, is_named): &(Pattern, bool)| {
            *is_named && (signed.place, signed.style) == (it.pattern.place, it.pattern.style)
        };
        let is_alias = words(&it.remark)
            .take(4)
            .any(|it| matches!(it, "synonym" | "alias"));
        may_count && (size >= UNSIGNED && size > other || is_alias && layouts.iter().any(is_alike))
    };
    seen.iter().zip(may_count).map(counts).collect()
}

fn is_option_or_path(name: &str) -> bool {
    let is_word = |text: &str| text.len() > 1 && text.starts_with(char::is_alphabetic);
    name.strip_prefix("--").is_some_and(is_word)
        || name.ends_with('/') && is_word(name)
        || name.contains("://")
}

/// An entry ends where the next starts. Inside another entry, it takes in no further text.
fn end_entries(kept: &mut [Placed], sections: &[Section]) {
    let mut next = usize::MAX;
    for (sighting, section) in kept.iter_mut().rev().filter(|(it, _)| it.is_named()) {
        let is_mention = sighting.pattern.place == Place::Span || sections[*section].is_signed;
        sighting.end = match sighting.pattern.place {
            Place::Block => sighting.end,
            _ if is_mention => sighting.range.end,
            _ => sighting.end.min(next),
        };
        if sighting.pattern.place != Place::Span {
            next = sighting.range.start;
        }
    }
}
