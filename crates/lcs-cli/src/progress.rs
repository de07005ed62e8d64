//! Keeps the user informed during a long run.

use crate::forecast::{self, Pace};
use crate::terminal;
use lcs_jobs::{Phase, Progress, Workload};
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

/// Where progress goes: to one line of a terminal, or on request to a log.
pub(crate) struct Status {
    start: Instant,
    is_terminal: bool,
    /// When the log gets its next line, if it gets any.
    next_logged: Option<Mutex<Duration>>,
    /// The time spent so far on reading, and on cleaning. A job may return to each.
    spent: [Mutex<Duration>; 2],
}

impl Status {
    pub(crate) fn new(is_logged: bool) -> Self {
        let (is_terminal, next_logged) =
            (io::stderr().is_terminal(), is_logged.then(Mutex::default));
        Self { start: Instant::now(), is_terminal, next_logged, spent: Default::default() }
    }

    /// Shows the `phase`, and if it is known the fraction that is done after so much time.
    fn show(&self, phase: &str, done: Option<(f64, Duration)>, details: &str) {
        let elapsed = self.start.elapsed();
        if self.is_terminal {
            if elapsed >= FIRST_DRAW {
                terminal::show_status(&line(phase, done, details, elapsed));
            }
        } else if let Some(Ok(mut next)) = self.next_logged.as_ref().map(Mutex::lock)
            && elapsed >= *next
        {
            // A long run gets fewer lines an hour.
            *next =
                elapsed + (elapsed / 10).clamp(Duration::from_secs(5), Duration::from_secs(600));
            terminal::say(line(phase, done, details, elapsed));
        }
    }

    /// Runs `work`, which reports no progress itself, and meanwhile shows how far it is.
    pub(crate) fn while_on_files(&self, phase: Phase, work: &mut dyn FnMut()) {
        if !self.is_terminal && self.next_logged.is_none() {
            return work();
        }
        let (name, spent) = match phase {
            Phase::Cleaning(_) => ("writing the cleaned files", &self.spent[1]),
            _ => ("reading the inputs", &self.spent[0]),
        };
        let (start, (done, waiting)) = (Instant::now(), mpsc::channel::<()>());
        let show = move || {
            let Ok(mut spent) = spent.lock() else { return };
            while waiting.recv_timeout(FIRST_DRAW) == Err(RecvTimeoutError::Timeout) {
                self.show(
                    name,
                    phase.fraction().map(|fraction| (fraction, *spent + start.elapsed())),
                    "",
                );
            }
            *spent += start.elapsed();
            terminal::clear_status();
        };
        thread::scope(|scope| {
            // Without this thread the run is merely silent.
            let _ = thread::Builder::new().stack_size(STATUS_STACK_BYTES).spawn_scoped(scope, show);
            let _ends_the_thread = done;
            work();
        });
    }
}

/// Shows the progress of the searches, and warns once of one that may take hours.
pub(crate) struct Monitor {
    workload: Workload,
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
    /// For a search that starts now.
    pub(crate) fn new(workload: Workload) -> Self {
        let now = Instant::now();
        let state =
            State { last: None, round_start: now, stage_start: now, next_draw: now, warned: false };
        Self { workload, search_start: now, state: Mutex::new(state) }
    }

    pub(crate) fn update(&self, progress: &Progress, status: &Status) {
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
        let Progress { round, threshold, best_len, fraction, .. } = *progress;
        match self.workload.has_thresholds {
            false => status.show("searching", Some((fraction, now - self.search_start)), ""),
            true => {
                let details = format!("  best {best_len}  seeking {threshold}+");
                status.show(
                    &format!("round {round}"),
                    Some((fraction, now - state.stage_start)),
                    &details,
                );
            }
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

fn line(phase: &str, done: Option<(f64, Duration)>, details: &str, elapsed: Duration) -> String {
    let Some((fraction, spent)) = done else { return format!("{phase}  {}", clock(elapsed)) };
    let fraction = fraction.clamp(0.0, 1.0);
    let (filled, percent) =
        ("#".repeat((fraction * BAR_WIDTH as f64) as usize), (fraction * 100.0) as u32);
    // The first second says too little about the pace.
    let left = Duration::try_from_secs_f64(spent.as_secs_f64() * (1.0 - fraction) / fraction)
        .ok()
        .filter(|_| spent >= FIRST_DRAW);
    let left = left.map(|left| format!(", {} left", clock(left))).unwrap_or_default();
    format!("{phase} [{filled:-<BAR_WIDTH$}] {percent:3}%{details}  {}{left}", clock(elapsed))
}

fn clock(time: Duration) -> String {
    match time.as_secs() {
        seconds @ ..3600 => format!("{}:{:02}", seconds / 60, seconds % 60),
        seconds => format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
    }
}

#[test]
fn a_line_names_the_phase_and_the_time_left() {
    let at = |fraction| {
        line(
            "searching",
            Some((fraction, Duration::from_secs(1500))),
            "",
            Duration::from_secs(1561),
        )
    };
    assert_eq!(at(0.25), "searching [#####---------------]  25%  26:01, 1:15:00 left");
    assert_eq!(at(0.0), "searching [--------------------]   0%  26:01");
}
