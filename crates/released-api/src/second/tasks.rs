//! `lcs-tradeoff`: a search that is divided into tasks

use crate::{Plain, Value};
use lcs_tradeoff::{
    Coverage, Divided, Documents, Keep, Search, Stretch, Symbol, Task, TaskResults,
};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::rc::Rc;

implements!(Task => Value);
implements!(Divided<u8>, Divided<char> => Plain);

const SIZES: [usize; 3] = [Task::ROUNDS, Task::MOST_SHARES, Task::FEWEST_BYTES];
const FORMAT: u32 = Task::FORMAT;
const NEW: fn(usize, usize, usize) -> Option<Task> = Task::new;

/// A caller's results, with only the required `Sync`.
struct Callers(std::sync::MutexGuard<'static, usize>);

#[rustfmt::skip]
impl TaskResults for Callers {
    fn read_at(&self, _: usize, _: u64, _: &mut [u8]) -> io::Result<()> { Ok(()) }
}

fn jobs<'a, S>(a: &'a Documents<S>, b: &'a Documents<S>) -> [Divided<'a, S>; 2] {
    [Divided::overlap(a, b), Divided::dedup(a, Keep::First)]
}

fn run<S: Symbol>(job: Divided<S>, task: Task, results: Callers, out: &mut dyn Write) {
    let (search, mut not_send) = (Search::new(), Rc::new(Vec::<Stretch>::new()));
    let _: [io::Result<Coverage>; 3] = [
        search.run_task::<S>(&job, task, &results, out),
        search.run_task(&job, task, &results as &dyn TaskResults, Vec::new()),
        search.collect_tasks::<S>(&job, 8usize, &results, |stretch| {
            Rc::make_mut(&mut not_send).push(stretch);
            ControlFlow::Continue(())
        }),
    ];
}
