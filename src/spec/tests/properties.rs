use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::super::{Draft, Expected, ReadOptions, Source, Spec, reader};
use super::{SAMPLER, entries, examples, parse};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The pieces that the readers give a meaning to.
const FRAGMENTS: &str = "\n¦\n¦\n\n¦\r¦\r\n¦    ¦\t¦ ¦\u{a0}¦> ¦- ¦: ¦## ¦`¦``¦```¦~~~¦{note}¦forth¦js¦apl¦|¦ | ¦\\¦\\|¦-|-¦---¦\
    Code|Result\n-|-\n¦Op|Types|Meaning|Example|Stack\n-|-|-|-|-\n¦word | meaning --|-- ¦>>> ¦... ¦$ ¦a> ¦λ¦é¦-> ¦ → ¦===> ¦\
    # ¦// => ¦ \\ ¦(¦)¦[¦]¦](#a)¦ -- ¦\"¦'¦*¦_¦&#124;¦&¦<pre>¦</pre>¦<br>¦<dt>¦<dd>¦<a id=¦<!-- stackspec: ¦skip¦=¦-->¦\
    Usage: ¦Output:¦TODO¦`f`¦f(1)¦1¦a¦ . ¦ ok¦\0¦!!! a¦<tr>¦<td>¦&gt;¦&nvlt;¦ returns ¦/* ¦*/¦;¦+---¦x = ¦? ";

fn soup(most: usize) -> impl Strategy<Value = String> {
    vec(select(FRAGMENTS.split('¦').collect::<Vec<_>>()), 0..most)
        .prop_map(|fragments| fragments.concat())
}

/// Soup alone, in a block, or stirred into a real document.
fn document() -> impl Strategy<Value = String> {
    let stirred = (soup(6), 0..SAMPLER.len(), 0..40usize).prop_map(|(soup, at, length)| {
        let (start, end) = (
            SAMPLER.floor_char_boundary(at),
            SAMPLER.floor_char_boundary(at + length),
        );
        [&SAMPLER[..start], &soup, &SAMPLER[end..]].concat()
    });
    let elements = select(vec!["<pre>\n$ ", "<table><tr><th>Code<th>Result<tr><td>"]);
    let in_html = (elements, soup(20)).prop_map(|(element, soup)| format!("{element}{soup}"));
    prop_oneof![4 => soup(40), 3 => soup(30).prop_map(|soup| format!("````{soup}")), 2 => in_html, 1 => stirred]
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_document_panics_the_reader_or_the_writer(text in document(), result in soup(4)) {
        let spec = parse(&text);
        for example in &spec.examples {
            prop_assert!(text.get(example.range.clone()).is_some() && text.get(example.result_range.clone()).is_some());
        }
        let results: Vec<_> = (0..spec.examples.len()).map(|index| (index, Expected::Result(result.clone()))).collect();
        if let Ok(edits) = super::rewrite(&spec, &results) {
            prop_assert_eq!(parse(&spec.edited(&edits)).examples.len(), spec.examples.len());
        }
        let draft = Draft { name: "f".into(), ..Draft::default() };
        for entry in [None, spec.entries.iter().position(|entry| entry.is_todo)] {
            spec.edited(&spec.write_entry(entry, &draft).unwrap_or_default());
        }
    }

    #[test]
    fn whatever_decodes_is_written_back_as_it_was(bytes in vec(prop_oneof![Just(0), Just(b'a'), Just(0xfe), Just(0xff), any::<u8>()], 0..12)) {
        if let Ok(written) = Source::decode(bytes.clone()).and_then(|source| source.encode(&source.text)) {
            prop_assert_eq!(written, bytes);
        }
    }
}

/// One way of saving a document.
#[derive(Clone, Debug)]
struct Save {
    encoding: &'static str,
    line_ends: Vec<&'static str>,
    respellings: Vec<(&'static str, &'static str)>,
    has_final_newline: bool,
}

fn save() -> impl Strategy<Value = Save> {
    let respellings = vec![
        ("\n    ", "\n\t"),
        ("|\n", "| \u{a0}\n"),
        ("1\n", "1  \n"),
        (" | `", "\u{a0}|\u{a0}`"),
        ("\n#", "\n##"),
        ("\n## Arithmetic\n\n", "\nArithmetic\n---\n"),
        ("| Code ", "| **CODE** "),
        ("\n-> ", "\n=> "),
        (
            "# Café\n\nThis page lists 6 builtins. See [the first](#dup).\n",
            "---\ntitle: '>>> 1'\n---\n",
        ),
    ];
    let encoding = select(vec![
        "utf-8",
        "utf-8 marked",
        "utf-16le",
        "utf-16le marked",
        "utf-16be marked",
        "windows-1252",
    ]);
    let line_ends = select(vec![
        vec!["\n"],
        vec!["\r\n"],
        vec!["\r"],
        vec!["\r", "\r\n"],
        vec!["\n", "\r\n"],
    ]);
    (
        encoding,
        line_ends,
        proptest::sample::subsequence(respellings, 0..4),
        any::<bool>(),
    )
        .prop_map(
            |(encoding, line_ends, respellings, has_final_newline)| Save {
                encoding,
                line_ends,
                respellings,
                has_final_newline,
            },
        )
}

impl Save {
    fn bytes(&self, text: &str) -> Vec<u8> {
        let text = self
            .respellings
            .iter()
            .fold(text.to_owned(), |text, (from, to)| text.replace(from, to));
        let ends = self.line_ends.iter().cycle();
        let text: String = text
            .lines()
            .zip(ends)
            .flat_map(|(line, end)| [line, end])
            .collect();
        let mark = if self.encoding.ends_with("marked") {
            "\u{feff}"
        } else {
            ""
        };
        let text = [
            mark,
            if self.has_final_newline {
                &text
            } else {
                text.trim_end()
            },
        ]
        .concat();
        match self.encoding.trim_end_matches(" marked") {
            "utf-8" => text.into_bytes(),
            "utf-16le" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            "utf-16be" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        }
    }

    fn read(&self, text: &str) -> Spec {
        let source = Source::decode(self.bytes(text)).unwrap();
        reader::read(Path::new("doc.md"), source, &ReadOptions::default()).unwrap()
    }
}

/// A result that means something to Markdown, and for the notations that can hold several lines, a
/// second line.
fn result() -> impl Strategy<Value = (String, Option<String>)> {
    let line = "[1-9][ -~é]{0,8}[a-z|`*&<\\\\]";
    (
        line,
        proptest::option::of(prop_oneof![
            Just("```".to_owned()),
            Just("~~~~".to_owned()),
            "[1-9] [a-z|`*<]{1,4}"
        ]),
    )
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_way_of_saving_gives_the_same_spec(save in save()) {
        let (plain, saved) = (parse(SAMPLER), save.read(SAMPLER));
        prop_assert_eq!((entries(&saved), examples(&saved)), (entries(&plain), examples(&plain)));
        prop_assert!(saved.warnings.is_empty());
    }

    #[test]
    fn rewritten_results_read_back_and_nothing_else_changes(save in save(), (line, second) in result()) {
        let spec = save.read(SAMPLER);
        let result = |index: usize| {
            let example = &spec.examples[index];
            let is_one_line = example.rule.name.ends_with("-in-prose") || !example.operands.is_empty() || example.code == "2 3 * .";
            let lines = [Some(line.as_str()), second.as_deref().filter(|_| !is_one_line)];
            (index, Expected::Result(lines.into_iter().flatten().collect::<Vec<_>>().join("\n")))
        };
        let results: Vec<_> = (0..spec.examples.len()).map(result).collect();
        let after = parse(&spec.edited(&super::rewrite(&spec, &results).unwrap()));

        let read: Vec<_> = after.examples.iter().map(|example| example.expected.clone()).enumerate().collect();
        prop_assert_eq!(&read, &results);
        prop_assert_eq!(outside_results(&after), outside_results(&spec));
        let again = super::rewrite(&after, &results).unwrap();
        prop_assert_eq!(&after.edited(&again), &after.source.text);
    }
}

/// The text between results, less what a new result may change: padding, the length of a fence,
/// and the arrow in a comment.
fn outside_results(spec: &Spec) -> Vec<String> {
    let mut results: Vec<_> = spec
        .examples
        .iter()
        .map(|example| example.result_range.clone())
        .collect();
    results.sort_by_key(|range| range.start);
    let starts = [0].into_iter().chain(results.iter().map(|range| range.end));
    let ends = results
        .iter()
        .map(|range| range.start)
        .chain([spec.source.text.len()]);
    let shorten = |text: String, run: &str| {
        (0..3).fold(text, |text, _| text.replace(&run.repeat(4), &run.repeat(3)))
    };
    let between = |(start, end)| {
        let text: &str = &spec.source.text[start..end];
        ["`", "~"].into_iter().fold(
            text.trim_end_matches("=> ").trim_matches(' ').to_owned(),
            shorten,
        )
    };
    starts.zip(ends).map(between).collect()
}
