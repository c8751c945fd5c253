//! Choosing and finding items with a function.

use super::mapping::transform;
use super::prelude::*;

pub const BUILTINS: &[Definition] = &[
    binary("fltr", [Whole, Each], filter),
    binary("tk*", [Whole, Each], |m, [a, code]| {
        let (shape, test) = (Shape::selection(&a), Callback::over(m, &a, code)?);
        let items = m.items(a)?;
        m.gather(
            shape,
            items.take_while(move |m, item| test.accepts(m, item)),
        )
    }),
    binary("dp*", [Whole, Each], |m, [a, code]| {
        let (test, mut dropping) = (Callback::over(m, &a, code)?, true);
        select(m, a, move |m, item| {
            dropping = dropping && test.accepts(m, item)?;
            Ok(!dropping)
        })
    }),
    binary("del", [Whole, Each], |m, [a, code]| {
        let doomed = matches!(a, Value::Seq(_) | Value::Fn(_));
        let (test, mut deleted) = (Callback::over(m, &a, code)?, false);
        select(m, a, move |m, item| {
            let delete = !deleted && test.accepts(m, item)? == doomed;
            deleted |= delete;
            Ok(!delete)
        })
    }),
    binary("any", [Whole, Each], |m, operands| {
        Ok(first_with(m, operands, true)?.is_some().into())
    }),
    binary("all", [Whole, Each], |m, operands| {
        Ok(first_with(m, operands, false)?.is_none().into())
    }),
    binary("find", [Whole, Each], |m, operands| {
        Ok(first_with(m, operands, true)?.unwrap_or_default())
    }),
    binary("find:", [Whole, Each], |m, [a, code]| {
        let (test, mut index) = (Callback::new(m, code)?, -1);
        let found = m.items(a)?.find(m, |m, item| {
            index += 1;
            test.accepts(m, item)
        })?;
        Ok(Value::Int(if found.is_some() { index } else { -1 }))
    }),
    binary("uniq", [Whole, Each], |m, [a, code]| {
        let (key_of, mut seen) = (Callback::over(m, &a, code)?, Map::default());
        select(m, a, move |m, item| {
            let (key, known) = (key_of.on_item(m, item.clone())?, seen.len());
            Ok(seen.insert(m, key, Value::Un)? == known)
        })
    }),
    binary("uniq~", [Whole, Each], |m, [a, code]| {
        let is_new = first_occurrence_filter(&a, Callback::new(m, code)?);
        select(m, a, is_new)
    }),
    ternary("union", [Whole, Whole, Each], union),
    ternary("intxn", [Whole, Whole, Each], |m, it| matching(m, it, true)),
    ternary("diff", [Whole, Whole, Each], |m, it| matching(m, it, false)),
];

/// The items of `a` that `keep` holds for, asked in order.
fn select(
    m: &mut Machine,
    a: Value,
    keep: impl FnMut(&mut Machine, &Value) -> Result<bool> + 'static,
) -> Result<Value> {
    let shape = Shape::selection(&a);
    let items = m.items(a)?;
    m.gather(shape, items.filter(keep))
}

fn filter(m: &mut Machine, [a, code]: [Value; 2]) -> Result<Value> {
    let test = Callback::over(m, &a, code)?;
    if !matches!(a, Value::Try(_)) {
        return select(m, a, move |m, item| test.accepts(m, item));
    }
    transform(m, a, move |m: &mut Machine, [content]: [Value; 1]| {
        let passed = test.accepts(m, &content)?.then_some(content);
        passed.ok_or_else(|| Fault::new("rejected by the predicate"))
    })
}

/// The first item for which the predicate gives `verdict`.
fn first_with(m: &mut Machine, [a, code]: [Value; 2], verdict: bool) -> Result<Option<Value>> {
    let test = Callback::over(m, &a, code)?;
    let mut items = m.items(a)?;
    items.find(m, |m, item| Ok(test.accepts(m, item)? == verdict))
}

/// A filter for the items of `a`, in order: an item passes unless `alike` matches it with one that
/// passed before.
fn first_occurrence_filter(
    a: &Value,
    alike: Callback,
) -> impl FnMut(&mut Machine, &Value) -> Result<bool> + use<> {
    let kept_first = matches!(a, Value::Seq(_) | Value::Fn(_));
    let mut passed = Vec::new();
    move |m, new| {
        for kept in &passed {
            let (first, second) = if kept_first { (kept, new) } else { (new, kept) };
            if alike.relates(m, first, second)? {
                return Ok(false);
            }
        }
        passed.push(new.clone());
        Ok(true)
    }
}

fn union(m: &mut Machine, [a, b, code]: [Value; 3]) -> Result<Value> {
    let (shape, alike) = (Shape::listing_both(&a, &b), Callback::new(m, code)?);
    let mut is_new = first_occurrence_filter(&b, alike.clone());
    let (first, second) = (m.items(a)?, m.items(b)?);
    let present = first.clone();
    let added = Seq::new(second.filter(move |m, item| {
        let matches = |m: &mut Machine, other: &Value| alike.relates(m, other, item);
        Ok(is_new(m, item)? && present.clone().find(m, matches)?.is_none())
    }));
    m.gather(shape, first.chain(Items::Lazy(added)))
}

/// The items of `a` that do, or do not, match some item of `b`.
fn matching(m: &mut Machine, [a, b, code]: [Value; 3], wanted: bool) -> Result<Value> {
    let (shape, alike) = (Shape::listing_both(&a, &b), Callback::new(m, code)?);
    let (items, others) = (m.items(a)?, m.items(b)?);
    let kept = items.filter(move |m, item| {
        let found = others
            .clone()
            .find(m, |m, other| alike.relates(m, item, other))?;
        Ok(found.is_some() == wanted)
    });
    m.gather(shape, kept)
}
