//! Tasks and futures.

use std::rc::Rc;
use std::time::Duration;

use super::prelude::*;
use super::slicing::values;
use crate::lang::sclin::error::raise;
use crate::lang::sclin::task::{Memory, Task};

pub const BUILTINS: &[Definition] = &[
    constant("()~", |m| to_task(m, [Value::Un])),
    unary(">~", [Whole], to_task),
    unary("~<", [Each], to_task),
    unary("~$_", [Each], to_task),
    unary("~>", [Each], start),
    unary("~_", [Each], |m, [a]| Task::of(a).run(m)),
    unary("~_!", [Each], |m, [a]| Task::of(a).start(m).map(Value::Try)),
    effect("~$", 1, |m| {
        let operand = m.operands();
        vectorise(m, operand, [Each], &start).map(drop)
    }),
    unary("~:", [Each], |m, [a]| remembering(m, a, Memory::First)),
    unary("~:&", [Each], |m, [a]| {
        remembering(m, a, Memory::FirstSuccess)
    }),
    unary("~|>", [Whole], all),
    unary("~||", [Whole], all),
    unary("~//", [Whole], all),
    binary("~||>", [Whole, Whole], |m, [a, _]| all(m, [a])),
    unary("~>>", [Whole], race),
    binary("~%", [Each, Each], |m, [a, limit]| {
        let (task, limit) = (Task::of(a), m.index(&limit)?);
        if task.delay <= limit as f64 {
            return Ok(Value::Task(task));
        }
        let message = format!("timeout after {limit}ms");
        new_task(m, task.delay, Memory::None, move |_| {
            Err(raise("TASK", &message))
        })
    }),
    unary("sleep", [Each], |m, [delay]| {
        let delay = m.num(&delay)?;
        let seconds = delay.to_f64().max(0.0) / 1000.0;
        new_task(m, delay.to_f64(), Memory::None, move |m| {
            m.host
                .sleep(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))?;
            Ok(delay.clone().into())
        })
    }),
];

fn new_task(
    m: &mut Machine,
    delay: f64,
    memory: Memory,
    work: impl Fn(&mut Machine) -> Result<Value> + 'static,
) -> Result<Value> {
    m.meter().allocate::<Task>(2)?;
    Ok(Value::Task(Task::new(delay, memory, work)))
}

fn to_task(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    m.meter().allocate::<Task>(2)?;
    Ok(Value::Task(Task::of(a)))
}

fn start(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    Task::of(a).start(m).map(Value::Fut)
}

fn remembering(m: &mut Machine, a: Value, memory: Memory) -> Result<Value> {
    let task = Task::of(a);
    new_task(m, task.delay, memory, move |m| task.run(m))
}

/// One task that runs each item of `a` in order, and gives their results in its place.
fn all(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    if !a.is_iterable() {
        return to_task(m, [a]);
    }
    new_task(m, 0.0, Memory::None, move |m| {
        let tasks = values(m, a.clone())?.into_iter();
        let results = tasks.map(|task| Task::of(task).run(m));
        let results: Vec<Value> = results.collect::<Result<_>>()?;
        let Value::Map(map) = &a else {
            return m.shaped(Shape::listing(&a), results);
        };
        let mut map = Map::unshared(m, Rc::clone(map))?;
        map.values_mut()
            .zip(results)
            .for_each(|(slot, result)| *slot = result);
        Ok(map.into())
    })
}

fn race(m: &mut Machine, [a]: [Value; 1]) -> Result<Value> {
    if !a.is_iterable() {
        return to_task(m, [a]);
    }
    let tasks = values(m, a)?.into_iter().map(Task::of);
    let winner = tasks.min_by(|a, b| a.delay.total_cmp(&b.delay));
    winner
        .map(Value::Task)
        .ok_or_else(|| Fault::new("there is no task to race"))
}
