//! Keeps the user informed during a long run.

use crate::forecast::{self, Pace};
use crate::terminal;
use lcs_jobs::{Progress, Workload};
use std::io::{self, IsTerminal};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

const FIRST_DRAW: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
/// Before this, there has been too little chance to find a long match.
const FIRST_FORECAST: Duration = Duration::from_secs(3);
const BAR_WIDTH: usize = 20;
const STATUS_STACK_BYTES: usize = 64 << 10;

/// Runs `work`, and shows on a terminal the `activity` and how long it has taken so far.
pub(crate) fn while_busy<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (start, (done, waiting)) = (Instant::now(), mpsc::channel::<()>());
    let show = move || {
        while waiting.recv_timeout(FIRST_DRAW) == Err(RecvTimeoutError::Timeout) {
            terminal::show_status(&format!("{activity}  {}", clock(start.elapsed())));
        }
        terminal::clear_status();
    };
    thread::scope(|scope| {
        // Without this thread the run is merely silent.
        let _ = thread::Builder::new().stack_size(STATUS_STACK_BYTES).spawn_scoped(scope, show);
        let _ends_the_thread = done;
        work()
    })
}

/// Draws the progress bar on a terminal, and warns once of a search that may take hours.
pub(crate) struct Monitor {
    workload: Workload,
    run_start: Instant,
    search_start: Instant,
    state: Mutex<State>,
}

struct State {
    last: Option<Progress>,
    round_start: Instant,
    /// When the fraction last began to count from 0, which it does for each stage of a round.
    stage_start: Instant,
    next_draw: Instant,
    warned: bool,
}

impl Monitor {
    /// For a search that starts now, in a run that started at `run_start`.
    pub(crate) fn new(workload: Workload, run_start: Instant) -> Self {
        let (now, next_draw) = (Instant::now(), run_start + FIRST_DRAW);
        let state =
            State { last: None, round_start: now, stage_start: now, next_draw, warned: false };
        Self { workload, run_start, search_start: now, state: Mutex::new(state) }
    }

    pub(crate) fn update(&self, progress: &Progress) {
        let Ok(mut state) = self.state.lock() else { return };
        let now = Instant::now();
        state.record(progress, now);
        if now < state.next_draw {
            return;
        }
        state.next_draw = now + REDRAW;
        if !state.warned
            && now - self.search_start >= FIRST_FORECAST
            && let Some(warning) = forecast::warning(self.workload, state.pace(progress, now))
        {
            terminal::say(warning);
            state.warned = true;
        }
        if io::stderr().is_terminal() {
            terminal::show_status(&bar(
                self.workload.lens.is_some(),
                progress,
                now - self.run_start,
            ));
        }
    }
}

impl State {
    fn record(&mut self, progress: &Progress, now: Instant) {
        match self.last.replace(*progress) {
            Some(last) if last.round != progress.round => {
                (self.round_start, self.stage_start) = (now, now);
            }
            Some(last) if last.fraction > progress.fraction => self.stage_start = now,
            _ => {}
        }
    }

    fn pace(&self, progress: &Progress, now: Instant) -> Pace {
        let Progress { threshold, best_len, fraction, .. } = *progress;
        let in_stage = (now - self.stage_start).as_secs_f64();
        // A stage's first second says too little about its pace.
        let has_pace = in_stage >= 1.0 && fraction > 0.0;
        let seconds_left = if has_pace { in_stage / fraction - in_stage } else { 0.0 };
        let seconds_spent = (now - self.round_start).as_secs_f64();
        Pace { threshold, best_len, seconds_spent, seconds_left }
    }
}

fn bar(has_thresholds: bool, progress: &Progress, elapsed: Duration) -> String {
    let Progress { round, threshold, best_len, fraction, .. } = *progress;
    let fraction = fraction.clamp(0.0, 1.0);
    let filled = "#".repeat((fraction * BAR_WIDTH as f64) as usize);
    let (percent, time) = ((fraction * 100.0) as u32, clock(elapsed));
    let done = format!("[{filled:-<BAR_WIDTH$}] {percent:3}%");
    match has_thresholds {
        false => format!("{done}  {time}"),
        true => format!("round {round} {done}  best {best_len}  seeking {threshold}+  {time}"),
    }
}

fn clock(elapsed: Duration) -> String {
    format!("{}:{:02}", elapsed.as_secs() / 60, elapsed.as_secs() % 60)
}
