//! Applies a step to a stream of items on other threads, and keeps their order.
//!
//! A search gives millions of stretches on one thread. Locating and wording each takes far longer than
//! giving it, and may wait for the disk.

use std::collections::VecDeque;
use std::mem;
use std::ops::Range;
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// So many items go to a thread at a time. What is made of them takes about 200 KB.
const CHUNK: usize = 384;
/// So many chunks may be under way for each thread.
const CHUNKS_PER_THREAD: usize = 2;
/// Stacks count towards a process's data limit.
const STACK_BYTES: usize = 256 << 10;

/// The results of one chunk, each with its range of the bytes.
type Made<U> = (Vec<(U, Range<usize>)>, Vec<u8>);
type Order<T, U> = (Vec<T>, SyncSender<Made<U>>);
type Take<'a, U, E> = &'a mut dyn FnMut(U, &[u8]) -> Result<(), E>;

/// Calls `give`, which passes items to its argument. Each goes through `step`, which may add some bytes,
/// and then in order and on this thread to `take`. The first failure of that ends all.
pub(super) fn relay<T: Send, U: Send, R, E>(
    threads: usize,
    give: impl FnOnce(&mut dyn FnMut(T) -> Result<(), E>) -> Result<R, E>,
    step: &(dyn Fn(T, &mut Vec<u8>) -> U + Sync),
    take: Take<U, E>,
) -> Result<R, E> {
    let make = |items: Vec<T>| {
        let mut bytes = Vec::new();
        let make_one = |item| {
            let start = bytes.len();
            (step(item, &mut bytes), start..bytes.len())
        };
        (items.into_iter().map(make_one).collect(), bytes)
    };
    let mut take_all = |(results, bytes): Made<U>| {
        results.into_iter().try_for_each(|(result, range)| take(result, &bytes[range]))
    };
    let (orders, open) = channel::<Order<T, U>>();
    let open = Mutex::new(open);
    let serve = || {
        let next = || open.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
        std::iter::from_fn(next).for_each(|(items, reply)| _ = reply.send(make(items)));
    };
    thread::scope(|scope| {
        // The helpers end when this is dropped.
        let orders = orders;
        let (mut chunk, mut under_way) = (Vec::new(), VecDeque::<Receiver<Made<U>>>::new());
        let (mut helpers, mut wanted) = (0, if threads > 1 { threads } else { 0 });
        // If a helper has panicked, its reply is missing, and the scope panics in turn.
        let given = give(&mut |item| {
            chunk.push(item);
            if chunk.len() < CHUNK {
                return Ok(());
            } else if helpers < wanted {
                match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, serve) {
                    Ok(_) => helpers += 1,
                    Err(_) => wanted = helpers,
                }
            }
            let items = mem::replace(&mut chunk, Vec::with_capacity(CHUNK));
            if helpers == 0 {
                return take_all(make(items));
            }
            let (reply, replied) = sync_channel(1);
            _ = orders.send((items, reply));
            under_way.push_back(replied);
            let oldest =
                under_way.drain(..under_way.len().saturating_sub(CHUNKS_PER_THREAD * helpers));
            oldest.flat_map(|replied| replied.recv()).try_for_each(&mut take_all)
        })?;
        let rest = under_way.into_iter().flat_map(|replied| replied.recv());
        rest.chain([make(chunk)]).try_for_each(take_all).map(|()| given)
    })
}

#[test]
fn items_keep_their_order_up_to_the_first_failure() {
    for (threads, count, failing) in
        [(1, 1000, 5000), (3, 9, 5000), (3, 4000, 5000), (3, 9000, 700)]
    {
        let mut taken = Vec::new();
        let step = |item: u32, bytes: &mut Vec<u8>| {
            bytes.extend(item.to_string().bytes());
            2 * item
        };
        let take = &mut |double, bytes: &[u8]| {
            assert_eq!(bytes, format!("{}", double / 2).as_bytes());
            taken.push(double / 2);
            if double / 2 == failing { Err(failing) } else { Ok(()) }
        };
        let result = relay(threads, |give| (0..count).try_for_each(give), &step, take);
        assert_eq!(result.err(), (failing < count).then_some(failing));
        assert!(taken.into_iter().eq(0..count.min(failing + 1)));
    }
}
