//! The keywords of a call, as a typed job.

use lcs_input::Options;
use lcs_jobs::{Cleaning, Job, Keep, Only, parse_size};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyList, PyString};
use std::fmt::Display;
use std::mem;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

/// A job without its options, those, and what only one question takes.
pub(crate) struct Settings {
    // These are large, and pass through the caller's stack.
    pub(crate) job: Box<Job>,
    pub(crate) options: Box<Options>,
    /// Whether the first of two sides is earlier data for a deduplication.
    pub(crate) has_earlier: bool,
    /// The call as a report shows it.
    pub(crate) call: String,
    pub(crate) keep: Keep,
    pub(crate) only: Option<Only>,
    pub(crate) count: usize,
    pub(crate) at_least: Option<NonZeroUsize>,
    pub(crate) details: bool,
}

/// Gives the value of each keyword that is not `None`.
struct Keywords<'a, 'py>(&'a Bound<'py, PyDict>);

/// A number may also be given as a string, and a string as a path.
fn text(name: &str, value: &Bound<PyAny>) -> PyResult<String> {
    if value.is_instance_of::<PyString>() {
        value.extract()
    } else if value.hasattr("__fspath__")? {
        Ok(value.extract::<PathBuf>()?.to_string_lossy().into_owned())
    } else if value.hasattr("__float__")? && !value.is_instance_of::<PyBool>() {
        Ok(value.to_string())
    } else {
        Err(PyTypeError::new_err(format!("{name} cannot be {}", value.get_type().name()?)))
    }
}

/// Calls a builder's method with each of the `values`. In a chain of such calls, each would keep its
/// own copy of the builder on the caller's stack, which may be tiny.
fn set<T: Default, V>(builder: &mut T, values: impl IntoIterator<Item = V>, method: fn(T, V) -> T) {
    *builder = values.into_iter().fold(mem::take(builder), method);
}

impl Keywords<'_, '_> {
    /// The value of `name`, or each item of its list.
    fn all<T, E: Display>(
        &self,
        name: &str,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> PyResult<Vec<T>> {
        let Some(value) = self.0.get_item(name)? else { return Ok(Vec::new()) };
        let may_be_list =
            ["separator", "include", "exclude", "field", "field_a", "field_b"].contains(&name);
        let values = match value.cast::<PyList>() {
            Ok(list) if may_be_list => list.iter().collect(),
            _ => vec![value],
        };
        let one = |value| {
            let text = text(name, value)?;
            parse(&text).map_err(|cause| {
                PyValueError::new_err(format!("invalid value '{text}' for '{name}': {cause}"))
            })
        };
        values.iter().map(one).collect()
    }

    fn get<T: FromStr<Err: Display>>(&self, name: &str) -> PyResult<Option<T>> {
        Ok(self.all(name, T::from_str)?.pop())
    }

    fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> PyResult<Option<T>> {
        let names = || Vec::from_iter(choices.iter().map(|&(name, _)| name)).join(", ");
        let find =
            |text: &str| choices.iter().find(|&&(name, _)| name == text).map(|&(_, value)| value);
        Ok(self
            .all(name, |text| find(text).ok_or_else(|| format!("use one of {}", names())))?
            .pop())
    }

    fn is(&self, name: &str) -> PyResult<bool> {
        match self.0.get_item(name)? {
            Some(value) if value.eq(true)? => Ok(true),
            Some(value) if value.ne(false)? => {
                Err(PyTypeError::new_err(format!("{name} must be True or False")))
            }
            _ => Ok(false),
        }
    }

    fn path(&self, name: &str) -> PyResult<Option<PathBuf>> {
        let path = |value: Bound<PyAny>| {
            value.extract().or_else(|_| text(name, &value).map(PathBuf::from))
        };
        self.0.get_item(name)?.map(path).transpose()
    }

    /// The fields of each side, which are `name` unless the side has its own.
    fn of_sides(&self, name: &str) -> PyResult<[Vec<String>; 2]> {
        let of = |side| {
            let own = self.all(&format!("{name}_{side}"), String::from_str)?;
            if own.is_empty() { self.all(name, String::from_str) } else { Ok(own) }
        };
        Ok([of("a")?, of("b")?])
    }

    fn rows(&self, options: &mut Options) -> PyResult<()> {
        fn nth(names: &[Vec<String>; 2], index: usize) -> [Option<&str>; 2] {
            names.each_ref().map(|names| names.get(index).map(String::as_str))
        }
        let (fields, id_fields) = (self.of_sides("field")?, self.of_sides("id_field")?);
        let count = fields[0].len().max(fields[1].len());
        set(options, [nth(&id_fields, 0)], Options::id_fields);
        set(options, (0..count).map(|index| nth(&fields, index)), Options::add_fields);
        set(options, [self.is("skip_bad_rows")?], Options::skip_bad_rows);
        Ok(())
    }

    fn options(&self) -> PyResult<Box<Options>> {
        let mut boxed = Box::default();
        let options = &mut *boxed;
        set(options, self.get("format")?, Options::format);
        set(options, self.get("strand")?, Options::strands);
        set(options, self.get("alphabet")?, Options::alphabet);
        set(options, [self.is("match_ambiguous")?], Options::match_ambiguous);
        set(options, [self.is("ignore_ambiguous")?], Options::ignore_ambiguous);
        set(options, [self.is("ignore_gaps")?], Options::ignore_gaps);
        set(options, [self.is("mask_lowercase")?], Options::mask_lowercase);
        set(options, [self.is("ignore_case")?], Options::ignore_case);
        set(options, [self.is("ignore_space")?], Options::ignore_space);
        set(options, [self.is("normalize")?], Options::normalize);
        set(options, self.get::<String>("encoding")?, Options::encoding);
        set(options, self.all("separator", u32::from_str)?, Options::separator);
        set(options, self.get("mask_runs")?, Options::mask_runs);
        set(options, self.all("max_expanded", parse_size)?, Options::max_expanded);
        set(options, self.all("include", String::from_str)?, Options::include);
        set(options, self.all("exclude", String::from_str)?, Options::exclude);
        set(options, self.path("temp_dir")?, Options::temp_dir);
        Ok(boxed)
    }

    fn words(&self, options: &mut Options) -> PyResult<()> {
        set(options, self.get("unit")?, Options::unit);
        set(options, self.get("punctuation")?, Options::punctuation);
        Ok(())
    }

    fn stretches(&self, job: &mut Job) -> PyResult<()> {
        set(job, [self.is("whole_documents")?], Job::whole_documents);
        set(job, self.get("at_least")?.map(NonZeroUsize::get), Job::held_by);
        set(job, self.get("ignore_common")?, Job::ignore_common);
        set(job, [self.is("longest")?], Job::longest);
        set(job, self.get("bridge")?, Job::bridge);
        set(job, self.get("cut_at")?, Job::cut_at);
        set(job, self.get("min_remains")?, Job::min_remains);
        Ok(())
    }

    fn output(&self) -> PyResult<Option<(PathBuf, Cleaning)>> {
        let cleaning = match (self.get("drop_above")?, self.is("annotate")?) {
            (Some(_), true) => {
                return Err(PyValueError::new_err(
                    "drop_above and annotate are different outputs; choose one",
                ));
            }
            (Some(fraction), _) => Cleaning::DropAbove(fraction),
            (None, true) => Cleaning::Annotate,
            (None, false) => Cleaning::Cut,
        };
        let name = if cleaning == Cleaning::Annotate { "annotate" } else { "drop_above" };
        match self.path("output")? {
            None if cleaning != Cleaning::Cut => {
                Err(PyValueError::new_err(format!("{name} changes what is written; add output")))
            }
            folder => Ok(folder.map(|folder| (folder, cleaning))),
        }
    }
}

impl Settings {
    pub(crate) fn new(keywords: &Bound<PyDict>) -> PyResult<Self> {
        const ONLY: [(&str, Only); 3] =
            [("super", Only::Super), ("unique", Only::Unique), ("unique-in-a", Only::UniqueInA)];
        let given = Keywords(keywords);
        let mut boxed = Box::default();
        let job = &mut *boxed;
        set(job, given.get("threads")?.map(NonZeroUsize::get), Job::threads);
        set(job, given.get("seed")?, Job::seed);
        set(job, given.get("min_length")?.map(NonZeroUsize::get), Job::min_length);
        set(job, given.all("engine", |name| name.to_ascii_lowercase().parse())?, Job::engine);
        set(job, given.all("memory", parse_size)?, Job::memory);
        set(job, given.output()?, |job, (folder, cleaning)| job.output(folder, cleaning));
        set(job, given.all("cache", parse_size)?, Job::cache);
        set(job, given.path("work_dir")?, Job::work_dir);
        set(job, given.get("shares")?, Job::shares);
        let task = given.get("round")?.zip(given.get("share")?);
        set(job, task, |job, (round, share)| job.task(round, share));
        let mut options = given.options()?;
        given.rows(&mut options)?;
        given.words(&mut options)?;
        given.stretches(job)?;
        Ok(Self {
            job: boxed,
            options,
            keep: given
                .choice("keep", &[("first", Keep::First), ("none", Keep::None)])?
                .unwrap_or(Keep::First),
            only: given.choice("only", &ONLY)?,
            count: given.get("count")?.unwrap_or(1),
            at_least: given.get("at_least")?,
            details: given.is("details")?,
            has_earlier: given.is("against")?,
            call: given.get("call")?.unwrap_or_default(),
        })
    }
}
