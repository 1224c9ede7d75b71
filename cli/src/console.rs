//! Standard output, and the messages and progress on standard error. Any thread can call these.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::failure::{Failure, Result};
use crate::sys;

const FIRST_DELAY: Duration = Duration::from_millis(500);
const REDRAW_DELAY: Duration = Duration::from_millis(200);
const USUAL_COLUMNS: usize = 80;

static PROGRAM: OnceLock<&str> = OnceLock::new();
/// Its lock also guards standard error.
static PROGRESS: Mutex<Progress> =
    Mutex::new(Progress { activity: String::new(), shown_width: 0, is_on: false });
static PROGRESS_ENDED: Condvar = Condvar::new();

struct Progress {
    activity: String,
    shown_width: usize,
    is_on: bool,
}

impl Progress {
    fn lock() -> MutexGuard<'static, Self> {
        PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn draw(&mut self, elapsed: Duration) {
        // A line that wrapped could not be overwritten.
        let most = sys::terminal_columns().unwrap_or(USUAL_COLUMNS) - 1;
        let line = format!("{:.0} s: {}", elapsed.as_secs_f64(), self.activity);
        let padded = format!("{line:0$.most$}", self.shown_width);
        self.shown_width = padded.len();
        write_error(format_args!("\r{padded}"));
    }

    fn erase(&mut self) {
        if self.shown_width > 0 {
            write_error(format_args!("\r{:1$}\r", "", self.shown_width));
            self.shown_width = 0;
        }
    }
}

/// A short text goes out in one write, so that it does not mix with those of other processes. Nothing is
/// allocated, and there is nowhere to report a failure.
fn write_error(text: std::fmt::Arguments) {
    let mut line = io::Cursor::new([0; 4096]);
    let _ = match line.write_fmt(text) {
        Ok(()) => io::stderr().write_all(&line.get_ref()[..line.position() as usize]),
        Err(_) => io::stderr().write_fmt(text),
    };
}

/// Sets the name that messages start with.
pub fn set_program(name: &'static str) {
    PROGRAM.get_or_init(|| name);
}

pub fn program() -> &'static str {
    PROGRAM.get().copied().unwrap_or_default()
}

pub fn write_out(text: &[u8]) -> Result<()> {
    static TO_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    if text.is_empty() {
        return Ok(());
    }
    let mut progress = TO_TERMINAL.then(Progress::lock);
    if let Some(progress) = &mut progress {
        progress.erase();
    }
    let mut out = io::stdout().lock();
    out.write_all(text)
        .and_then(|()| out.flush())
        .map_err(|error| Failure::system("standard output", "write", &error))
}

/// Prints a line that starts with the program's name.
pub fn report(message: impl Display) {
    let mut progress = Progress::lock();
    progress.erase();
    write_error(format_args!("{}: {message}\n", program()));
}

/// The same for a thread that may hold any lock of this file, and cannot allocate.
pub fn report_without_waiting(message: &str) {
    let mut progress = PROGRESS.try_lock();
    if let Ok(progress) = &mut progress {
        progress.erase();
    }
    write_error(format_args!("{}: {message}\n", program()));
}

pub fn warn(cause: impl Display) {
    report(format_args!("warning: {cause}"));
}

/// Sets what the line of progress says.
pub fn set_activity(activity: impl Display) {
    let mut progress = Progress::lock();
    if progress.is_on {
        progress.activity = activity.to_string();
    }
}

/// While this lives, and if standard error is a terminal, a line there shows the activity. Work that ends
/// within a moment shows nothing.
pub struct ProgressLine(Option<JoinHandle<()>>);

impl ProgressLine {
    pub fn start() -> Self {
        let is_on = io::stderr().is_terminal();
        Progress::lock().is_on = is_on;
        Self(if is_on { sys::spawn_in_background(keep_drawing) } else { None })
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        let mut progress = Progress::lock();
        progress.is_on = false;
        progress.erase();
        drop(progress);
        PROGRESS_ENDED.notify_one();
        if let Some(thread) = self.0.take() {
            let _ = thread.join();
        }
    }
}

fn keep_drawing() {
    let start = Instant::now();
    let mut delay = FIRST_DELAY;
    while let Ok((mut progress, _)) =
        PROGRESS_ENDED.wait_timeout_while(Progress::lock(), delay, |progress| progress.is_on)
        && progress.is_on
    {
        progress.draw(start.elapsed());
        delay = REDRAW_DELAY;
    }
}
