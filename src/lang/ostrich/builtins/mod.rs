//! The table of builtins. `specs/ostrich/` has a page for each file of bodies.

mod arithmetic;
mod comparison;
mod control;
mod dispatch;
mod expression;
mod io;
mod pattern;
mod regex;
mod sequences;
mod sets;
pub mod shortcut;
mod splitting;
mod stack;
mod text;

pub use self::dispatch::Word;
use self::dispatch::{Overload, builtins};
use super::value::Value;
use crate::interpreter::Builtin;

pub fn all() -> impl Iterator<Item = Builtin> {
    let words = ('!'..='~').filter_map(word);
    words.flat_map(|word| word.overloads.iter().map(|overload| word.listed(overload)))
}

builtins! {
    '!' { (a: any) => comparison::not; }
    '#' {
        (a: array, i: integer, b: any) => sequences::set::<Value>;
        (a: string, i: integer, b: any) => sequences::set::<char>;
    }
    '$' {
        (n: integer) => stack::pick;
        (a: string) => comparison::sort_string;
        (a: array) => comparison::sort_array;
        (a: array, f: block) => control::sort_by::<Value>;
        (a: string, f: block) => control::sort_by::<char>;
    }
    '%' {
        (a: number, b: number) => arithmetic::remainder;
        EitherOrder (a: array, f: block) => control::map::<Value>;
        EitherOrder (a: string, f: block) => control::map::<char>;
        EitherOrder (a: array, n: integer) => sequences::every_nth::<Value>;
        EitherOrder (a: string, n: integer) => sequences::every_nth::<char>;
        (a: array, b: array) => splitting::split_non_empty::<Value>;
        (a: string, b: string) => splitting::split_non_empty::<char>;
    }
    '&' {
        (a: integer, b: integer) => arithmetic::and;
        Coercing (a: string, b: string) => sets::intersection::<char>;
        Coercing (a: block, b: block) => sets::on_source(sets::intersection::<char>);
        Coercing (a: array, b: array) => sets::intersection::<Value>;
    }
    '\'' { (a: any) => text::inspect; }
    '(' {
        (a: number) => arithmetic::decrement;
        (a: string) => sequences::detach_first::<char>;
        (a: array) => sequences::detach_first::<Value>;
        (f: block) => control::repeat_while;
    }
    ')' {
        (a: number) => arithmetic::increment;
        (a: string) => sequences::detach_last::<char>;
        (a: array) => sequences::detach_last::<Value>;
        (f: block) => control::repeat_until;
    }
    '*' {
        (a: number, b: number) => arithmetic::multiply;
        EitherOrder (f: block, n: integer) => control::times;
        EitherOrder (a: array, f: block) => control::fold::<Value>;
        EitherOrder (a: string, f: block) => control::fold::<char>;
        EitherOrder (a: array, n: integer) => sequences::repeat::<Value>;
        EitherOrder (a: string, n: integer) => sequences::repeat::<char>;
        EitherOrder (a: array, b: string) => splitting::join;
        (a: array, b: array) => splitting::interleave::<Value>;
        (a: string, b: string) => splitting::interleave::<char>;
    }
    '+' {
        (a: number, b: number) => arithmetic::add;
        Coercing (a: string, b: string) => sets::concatenate::<char>;
        Coercing (a: block, b: block) => sets::on_source(sets::concatenate::<char>);
        Coercing (a: array, b: array) => sets::concatenate::<Value>;
    }
    ',' {
        (n: integer) => sequences::range;
        (a: string) => sequences::length::<char>;
        (a: array) => sequences::length::<Value>;
        (a: array, f: block) => control::filter::<Value>;
        (a: string, f: block) => control::filter::<char>;
    }
    '-' {
        (a: number, b: number) => arithmetic::subtract;
        Coercing (a: string, b: string) => sets::difference::<char>;
        Coercing (a: block, b: block) => sets::on_source(sets::difference::<char>);
        Coercing (a: array, b: array) => sets::difference::<Value>;
    }
    '.' { () => stack::duplicate; }
    '/' {
        (a: number, b: number) => arithmetic::divide;
        EitherOrder (a: array, f: block) => control::each::<Value>;
        EitherOrder (a: string, f: block) => control::each::<char>;
        EitherOrder (a: array, n: integer) => splitting::chunks::<Value>;
        EitherOrder (a: string, n: integer) => splitting::chunks::<char>;
        (a: array, b: array) => splitting::split::<Value>;
        (a: string, b: string) => splitting::split::<char>;
    }
    ';' { () => stack::discard; }
    '<' {
        (a: number, b: number) => comparison::less;
        (a: string, b: string) => comparison::less;
        (a: block, b: block) => comparison::less;
        (a: array, b: array) => comparison::less;
        EitherOrder (a: array, i: integer) => sequences::before::<Value>;
        EitherOrder (a: string, i: integer) => sequences::before::<char>;
        EitherOrder (a: block, i: integer) => sequences::source_before;
    }
    '=' {
        (a: number, b: number) => comparison::equal;
        (a: string, b: string) => comparison::equal;
        (a: block, b: block) => comparison::equal;
        (a: array, b: array) => comparison::equal;
        EitherOrder (a: array, i: integer) => sequences::item_at::<Value>;
        EitherOrder (a: string, i: integer) => sequences::item_at::<char>;
        EitherOrder (a: block, i: integer) => sequences::item_at::<char>;
    }
    '>' {
        (a: number, b: number) => comparison::greater;
        (a: string, b: string) => comparison::greater;
        (a: block, b: block) => comparison::greater;
        (a: array, b: array) => comparison::greater;
        EitherOrder (a: array, i: integer) => sequences::onward::<Value>;
        EitherOrder (a: string, i: integer) => sequences::onward::<char>;
        EitherOrder (a: block, i: integer) => sequences::source_onward;
    }
    '?' {
        (a: number, b: number) => arithmetic::power;
        EitherOrder (a: array, f: block) => control::find;
        EitherOrder (a: array, b: number) => splitting::index_of_element;
        EitherOrder (a: array, b: string) => splitting::index_of_element;
        (a: array, b: array) => splitting::index_of_element;
        (a: string, b: string) => splitting::index_of_text;
        EitherOrder (a: string, b: number) => splitting::index_of_text;
    }
    '@' { (n: integer) => stack::roll; }
    'A' { (a: number) => arithmetic::absolute; }
    'B' {
        (a: integer, base: integer) => arithmetic::to_digits;
        (digits: array, base: number) => arithmetic::from_digits;
    }
    'C' { (a: number) => arithmetic::ceiling; }
    'D' { () => io::time; }
    'E' { (a: string) => expression::evaluate; }
    'F' {
        (a: number) => arithmetic::floor;
        (a: array) => sequences::flatten;
    }
    'G' { () => io::read_line; }
    'H' {
        (a: array) => sequences::first::<Value>;
        (a: string) => sequences::first::<char>;
        (a: block) => sequences::first::<char>;
    }
    'I' { (otherwise: any, then: any, condition: any) => control::choose; }
    'M' { (a: string, pattern: string) => regex::matches; }
    'O' {
        (a: integer) => text::character;
        (a: string) => text::code_point;
    }
    'P' { (a: any) => io::print; }
    'Q' { () => control::quit; }
    'R' { () => io::random; }
    'S' { () => io::read_all; }
    'T' {
        (a: array) => sequences::last::<Value>;
        (a: string) => sequences::last::<char>;
        (a: block) => sequences::last::<char>;
    }
    'V' { (a: number, b: number) => arithmetic::div_mod; }
    'W' { (n: integer) => stack::wrap; }
    'X' {
        (a: string, pattern: string, f: block) => regex::replace_by_block;
        (a: string, pattern: string, template: any) => regex::replace_by_template;
    }
    'Y' { (a: string, from: string, to: string) => text::transliterate; }
    'Z' { (rows: array) => sequences::transpose; }
    '\\' { (a: any, b: any) => stack::swap; }
    '^' {
        (a: integer, b: integer) => arithmetic::xor;
        Coercing (a: string, b: string) => sets::symmetric_difference::<char>;
        Coercing (a: block, b: block) => sets::on_source(sets::symmetric_difference::<char>);
        Coercing (a: array, b: array) => sets::symmetric_difference::<Value>;
    }
    '|' {
        (a: integer, b: integer) => arithmetic::or;
        Coercing (a: string, b: string) => sets::union::<char>;
        Coercing (a: block, b: block) => sets::on_source(sets::union::<char>);
        Coercing (a: array, b: array) => sets::union::<Value>;
    }
    '~' {
        (a: number) => arithmetic::negate;
        (f: block) => control::run;
        (a: string) => control::run_string;
        (a: array) => stack::spread;
    }
}
