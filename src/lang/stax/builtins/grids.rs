//! Pairs, matrices and blocks of text.

use super::arithmetic::greater;
use super::arrays::{keep_first, keep_last};
use super::indexing::{as_row_mut, overwrite, reach};
use super::integers::natural;
use super::statistics::{plus, times};
use super::strings::join;
use crate::lang::stax::array::{Array, widest};
use crate::lang::stax::number::count;
use crate::lang::stax::text;
use crate::lang::stax::value::Value;
use crate::runtime::{Int, Meter, Result};

/// Cuts or pads a row to a length: [`keep_first`] aligns it left, and [`keep_last`] right.
type Fit = fn(Array, usize, Value, &mut Meter) -> Result<Array>;

overloads! { |machine, meter, rest|
    "\\" (a: num, b: num) => Array::collect([a, b], meter)?;
    "\\" (a: arr, b: num) => zip_repeating(&a, &[b], meter)?;
    "\\" (a: num, b: arr) => zip_repeating(&[a], &b, meter)?;
    "\\" (a: arr, b: arr) => zip_repeating(&a, &b, meter)?;
    "\\" (a: any, b: any) => pair_with_block(a, b, meter)?;
    "|\\" (a: arr, b: arr) => zip(a.iter().zip(b.iter()), meter)?;
    "|\\" (a: arr, b: arr, fill: num) => zip_filling(&a, &b, &fill, meter)?;
    ":," (a: arr, b: arr) => zip_ends(&a, &b, meter)?;
    ":o" (a: arr, b: arr) => overlay(&a, &b, meter)?;

    "M" (a: arr) => transpose(&a, meter)?;
    ":C" (a: arr) => columns(&a, None, meter)?;
    "|G" (a: arr) => interleave(&a, meter)?;
    ":i" (a: arr) => interleave(&a, meter)?;
    "|2" (a: arr) => diagonal(&a, meter)?;
    ":J" (a: arr) => square(a, meter)?;
    ":P" (a: arr) => cut_to_shortest(&a, keep_first, meter)?;
    ":p" (a: arr) => cut_to_shortest(&a, keep_last, meter)?;
    "||" (a: arr, row: int, column: int, patch: arr) => embed(a, &row, &column, &patch, meter)?;

    "|<" (a: arr) => align(&a, keep_first, &Value::ZERO, meter)?;
    "|>" (a: arr) => align(&a, keep_last, &Value::ZERO, meter)?;
    "|Z" (a: arr) => rectangle(&a, meter)?;
    "|C" (a: arr) => center_lines(&a, meter)?;
    "|C" (a: arr, b: int) => center(a, count(&b), meter)?;
    ":<" (a: arr) => align_columns(&a, keep_first, meter)?;
    ":>" (a: arr) => align_columns(&a, keep_last, meter)?;
    ":|" (a: arr) => align_columns(&a, keep_first, meter)?;
}

pub(super) fn zip<'a>(
    pairs: impl Iterator<Item = (&'a Value, &'a Value)>,
    meter: &mut Meter,
) -> Result<Array> {
    Array::map(pairs, meter, |(a, b), meter| {
        Array::collect([a.clone(), b.clone()], meter)
    })
}

fn zip_repeating(a: &[Value], b: &[Value], meter: &mut Meter) -> Result<Array> {
    let pairs = a.iter().cycle().zip(b.iter().cycle());
    zip(pairs.take(a.len().max(b.len())), meter)
}

fn zip_ends(a: &[Value], b: &[Value], meter: &mut Meter) -> Result<Array> {
    let shared = a.len().min(b.len());
    let (a, b) = (&a[a.len() - shared..], &b[b.len() - shared..]);
    zip(a.iter().zip(b), meter)
}

fn pair_with_block(a: Value, b: Value, meter: &mut Meter) -> Result<Array> {
    if a.is_array() || b.is_array() {
        return zip_repeating(a.as_row(), b.as_row(), meter);
    }
    Array::collect([a, b], meter)
}

fn zip_filling(a: &[Value], b: &[Value], fill: &Value, meter: &mut Meter) -> Result<Array> {
    let pair = |index| (a.get(index).unwrap_or(fill), b.get(index).unwrap_or(fill));
    zip((0..a.len().max(b.len())).map(pair), meter)
}

fn overlay(a: &[Value], b: &[Value], meter: &mut Meter) -> Result<Array> {
    let longer = if a.len() > b.len() { a } else { b };
    Array::map(0..longer.len(), meter, |index, meter| {
        match a.get(index).zip(b.get(index)) {
            Some((a, b)) => greater(a.clone(), b.clone(), meter),
            None => Ok(longer[index].clone()),
        }
    })
}

/// What `*` does to two arrays.
pub(super) fn product_or_join(a: &[Value], b: &[Value], meter: &mut Meter) -> Result<Array> {
    let is_matrix = |rows: &[Value]| !rows.is_empty() && rows.iter().all(Value::is_array);
    meter.charge(a.len() + b.len())?;
    if !(is_matrix(a) && is_matrix(b)) {
        return join(a, b, meter);
    }
    let columns = transpose(b, meter)?;
    Array::map(a, meter, |row, meter| {
        Array::map(columns.iter(), meter, |column, meter| {
            let mut pairs = row.as_row().iter().zip(column.as_row());
            meter.charge(pairs.len())?;
            pairs.try_fold(Value::ZERO, |sum, (x, y)| {
                plus(sum, &times(x.clone(), y, meter)?, meter)
            })
        })
    })
}

fn transpose(rows: &[Value], meter: &mut Meter) -> Result<Array> {
    match rows.first() {
        Some(Value::Arr(_)) => columns(rows, Some(&Value::ZERO), meter),
        _ => Array::map(rows.chunks(1), meter, Array::copy),
    }
}

/// Where a row is too short, its column gets `fill`, or with none, nothing.
fn columns(rows: &[Value], fill: Option<&Value>, meter: &mut Meter) -> Result<Array> {
    Array::map(0..widest(rows, meter)?, meter, |index, meter| {
        let cells = rows.iter().filter_map(|it| it.as_row().get(index).or(fill));
        Array::collect(cells.cloned(), meter)
    })
}

fn interleave(rows: &[Value], meter: &mut Meter) -> Result<Array> {
    let columns = columns(rows, None, meter)?;
    Array::concat(&Vec::from_iter(columns.iter().map(Value::as_row)), meter)
}

fn diagonal(rows: &[Value], meter: &mut Meter) -> Result<Array> {
    let cell = |(index, row): (usize, &Value)| row.as_row().get(index).cloned();
    let cells = rows.iter().enumerate().map(cell);
    Array::collect(cells.map(|cell| cell.unwrap_or(Value::ZERO)), meter)
}

fn square(array: Array, meter: &mut Meter) -> Result<Array> {
    let Some(last_index) = array.len().checked_sub(1) else {
        return Ok(array);
    };
    let side = last_index.isqrt() + 1;
    let cells = keep_first(array, side * side, Value::ZERO, meter)?;
    Array::map(cells.chunks(side), meter, Array::copy)
}

fn cut_to_shortest(rows: &[Value], fit: Fit, meter: &mut Meter) -> Result<Array> {
    let shortest = rows.iter().map(|row| row.as_row().len()).min().unwrap_or(0);
    Array::map(rows, meter, |row, meter| {
        fit(
            as_row_mut(&mut row.clone()).clone(),
            shortest,
            Value::ZERO,
            meter,
        )
    })
}

fn embed(
    mut grid: Array,
    top: &Int,
    left: &Int,
    patch: &[Value],
    meter: &mut Meter,
) -> Result<Array> {
    let (first, left) = (natural(top)?, natural(left)?.into());
    if !patch.is_empty() {
        meter.charge(patch.len())?;
        reach(&mut grid, top, patch.len(), &Array::default().into(), meter)?;
        for (row, line) in grid.edit(0, meter)?[first..].iter_mut().zip(patch) {
            overwrite(as_row_mut(row), &left, line.as_row(), meter)?;
        }
    }
    Ok(grid)
}

/// Pads each line with `fill` to the length of the longest. A number is written in decimal first.
fn align(lines: &[Value], fit: Fit, fill: &Value, meter: &mut Meter) -> Result<Array> {
    let lines = Array::map(lines, meter, text::string)?;
    let width = widest(&lines, meter)?;
    Array::map(lines.iter(), meter, |line, meter| {
        fit(text::string(line, meter)?, width, fill.clone(), meter)
    })
}

fn rectangle(rows: &[Value], meter: &mut Meter) -> Result<Array> {
    align(rows, keep_first, &Array::default().into(), meter)
}

fn align_columns(rows: &[Value], fit: Fit, meter: &mut Meter) -> Result<Array> {
    let columns = transpose(&rectangle(rows, meter)?, meter)?;
    let aligned = Array::map(columns.iter(), meter, |column, meter| {
        align(column.as_row(), fit, &Value::ZERO, meter)
    })?;
    transpose(&aligned, meter)
}

/// A line that is too long already stays as it is.
fn center(line: Array, width: usize, meter: &mut Meter) -> Result<Array> {
    let (length, padding) = (line.len(), width.saturating_sub(line.len()));
    let indented = keep_last(line, length + padding / 2, Value::ZERO, meter)?;
    keep_first(indented, length + padding, Value::ZERO, meter)
}

fn center_lines(lines: &[Value], meter: &mut Meter) -> Result<Array> {
    let width = widest(lines, meter)?;
    Array::map(lines, meter, |line, meter| match line {
        Value::Arr(line) => center(line.clone(), width, meter),
        other => Err(other.is_not("a line of text")),
    })
}
