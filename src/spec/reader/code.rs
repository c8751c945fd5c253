//! Reads a code block, which may hold examples, list builtins, or be part of a description.

use super::sightings::settle_rivals;
use super::{PageTraits, Reader, warnings};
use crate::spec::layout::Sighting;
use crate::spec::markdown::{self, Block, CodeBlock};
use crate::spec::notation::{self, BlockInContext};
use crate::spec::rule::NearMisses;
use crate::spec::text::longest_run;
use crate::words::is_among;

impl Reader<'_> {
    pub(super) fn read_code(
        &mut self,
        block: &CodeBlock<'_>,
        following: &[Block<'_>],
        mut sightings: Vec<Sighting>,
        traits: &PageTraits,
    ) {
        let mut marks = self.scopes.take_waiting();
        // Other tools take these words in an info string to mean the same.
        let mut flags = block.info.split([' ', ',', '{', '}', '.']);
        if let Some(flag) =
            flags.find(|flag| is_among(flag, "ignore skip no_run norun no-run notest no-test"))
        {
            marks
                .skip
                .get_or_insert_with(|| format!("its fence says `{flag}`"));
            self.near_misses
                .add(&warnings::SKIPPED_FENCE, block.range.start);
        }
        let has_home = self.entries.index().is_some() || sightings.iter().any(Sighting::is_named);
        if !has_home || !sightings.iter().all(|it| it.is_sure) && self.is_quoted(block) {
            sightings.clear();
        }
        let near_misses = &NearMisses::default();
        let mut found = notation::read(&BlockInContext {
            block,
            following,
            options: self.options,
            learned_prompt: traits.prompt.as_deref(),
            near_misses,
        });
        if !found.is_empty() && !sightings.is_empty() {
            settle_rivals(&mut found, &mut sightings);
        }
        if self.read_sighted_block(block, &sightings) {
            return;
        }
        self.near_misses.extend(near_misses.take());
        self.warn_of_missing_space(block);
        self.warn_of_unread_comment(block, &found);
        if found.is_empty() {
            self.warn_of_lone_result(block);
            if marks.skip.is_none() && !self.is_quoted(block) {
                self.imports.read(block, &self.options.dialects);
            }
            if let Some(entry) = self.entries.current() {
                entry.describe("\n\n", &as_fence(block));
            }
        } else {
            self.fences.extend(block.fence.clone());
            self.add_examples(found, &marks, &block.language);
        }
    }

    pub(super) fn is_quoted(&self, block: &CodeBlock<'_>) -> bool {
        notation::is_quoted(block, &self.options.dialects)
    }
}

/// A code block as Markdown that stands by itself, outside any list.
fn as_fence(block: &CodeBlock<'_>) -> String {
    let code = markdown::joined(block.lines.iter().copied());
    let fence = "`".repeat(longest_run(&code, '`').max(2) + 1);
    format!("{fence}{}\n{code}\n{fence}", block.language)
}
