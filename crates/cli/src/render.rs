//! `tactus render`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde_json::json;
use tactus_engine::{Engine, Project, Scene};
use tactus_files::midi::{self, Dialect};
use tactus_files::preset::{self, Preset};
use tactus_files::render::{Render, Settings};
use tactus_files::{Score, Staged, audio, factory};
use tactus_params::ParamId;
use tactus_params::choice::{Choice, MidiMode};
use tactus_params::table::{Clock, Midi};

use crate::args::{RATES, RenderArgs};
use crate::bounce::bounce;

const MIDI_MODE: ParamId = ParamId::midi(Midi::Mode);

pub fn run(args: &RenderArgs) -> Result<()> {
    // Nothing is said until all is done, so that a failure is the only line.
    let mut remarks = Vec::new();
    let mut project = match &args.preset {
        Some(preset) => load_preset(preset, &mut remarks)?,
        None => factory::first_project(),
    };
    let settings: Vec<_> = args.set.iter().map(|text| setting(text)).collect::<Result<_>>()?;
    apply(&settings, &mut project.scene);

    let mut score = args.score.as_deref().map(midi::load).transpose()?.unwrap_or_default();
    let own_tempo = project.scene.values[ParamId::clock(Clock::Tempo)];
    if let Some(bpm) = args.bpm.or(args.score.is_none().then_some(own_tempo.into())) {
        score.set_tempo(bpm);
    }
    if args.score.is_some() && settings.iter().all(|&(param, _)| param != MIDI_MODE) {
        remarks.push(choose_mode(&score, &mut project));
    }
    let input = args.input.as_deref().map(audio::Reader::open).transpose()?;
    let sample_rate = sample_rate(args, input.as_ref())?;
    let output = output_path(args)?;
    check_distinct(args, output.as_deref())?;

    let mut midi_out = args.midi_out.as_deref().map(Staged::new).transpose()?;
    let mut saved = args.save.as_deref().map(Staged::new).transpose()?;
    if let Some(file) = &mut saved {
        let mut scene = project.scene.clone();
        scene.info.name = stem(file.path());
        file.write(preset::encode(&Preset::Scene(scene.into())).as_bytes())?;
    }

    let mut engine = Engine::new(&project);
    engine.set_seed(args.seed);
    let block = args.block as usize;
    let mut render = Render::new(
        &mut engine,
        &score,
        input,
        Settings { sample_rate, block, seconds: args.seconds },
    );
    let bounced = output.as_deref().map(|path| bounce(&mut render, path, sample_rate, args.bits));
    let (audio, summary) = bounced.transpose()?.unzip();
    if let Some(file) = &mut midi_out {
        file.write(&midi::encode(&render.into_midi_out()))?;
    }
    [audio, midi_out, saved].into_iter().flatten().try_for_each(Staged::commit)?;

    remarks.extend(summary.as_ref().map(ToString::to_string));
    remarks.iter().for_each(|remark| eprintln!("{remark}"));
    if args.json {
        let report = json!({
            "output": output.map(|path| path.display().to_string()),
            "rate": sample_rate,
            "frames": summary.as_ref().map_or(0, |summary| summary.frames),
            "seconds": summary.as_ref().map_or(0.0, |summary| summary.seconds),
            "peak_db": summary.as_ref().map(|summary| summary.peak_db),
            "midi_mode": project.scene.values.choice::<MidiMode>(MIDI_MODE).name(),
        });
        crate::list::print(&format!("{report:#}\n"))?;
    }
    Ok(())
}

/// A factory name comes first, so that a stray file cannot change what a script renders.
fn load_preset(name: &str, remarks: &mut Vec<String>) -> Result<Project> {
    let path = Path::new(name);
    match factory::find(name) {
        Ok(preset) => Ok(preset.to_project()),
        Err(unknown) if !path.exists() && !name.contains(['.', '/', '\\']) => Err(unknown.into()),
        Err(_) => {
            let loaded = preset::load(path)?;
            remarks.extend(
                loaded.warnings.iter().map(|warning| format!("warning: {name}: {warning}")),
            );
            Ok(loaded.preset.to_project())
        }
    }
}

fn setting(text: &str) -> Result<(ParamId, f32)> {
    let read = || -> Result<_> {
        let (id, value) = text.split_once('=').context("expected ID=VALUE")?;
        let param = ParamId::find(id)?;
        Ok((param, param.spec().parse(value)?))
    };
    read().with_context(|| format!("--set {text}"))
}

/// Lane settings go to the slot that will play, wherever among them that is chosen.
fn apply(settings: &[(ParamId, f32)], scene: &mut Scene) {
    let (lanes, others): (Vec<&(ParamId, f32)>, _) =
        settings.iter().partition(|(id, _)| id.in_slot().is_some());
    others.into_iter().for_each(|&(param, value)| scene.values.set(param, value));
    scene.play_slot(scene.chosen_slot());
    lanes.into_iter().for_each(|&(param, value)| scene.values.set(param, value));
}

fn choose_mode(score: &Score, project: &mut Project) -> String {
    let (mode, reason) = match midi::dialect(score) {
        Dialect::AnnouncesMpe => (MidiMode::Mpe, "the score sets up a zone"),
        Dialect::LooksLikeMpe => {
            (MidiMode::Mpe, "each note has a channel and expression of its own")
        }
        Dialect::Ordinary => (MidiMode::Multi, "channels go round the four parts"),
    };
    project.scene.values.set(MIDI_MODE, mode.value());
    format!("MIDI mode: {} ({reason})", mode.name())
}

fn sample_rate(args: &RenderArgs, input: Option<&audio::Reader>) -> Result<u32> {
    let Some((path, input)) = args.input.as_ref().zip(input) else {
        return Ok(args.rate.unwrap_or(48_000));
    };
    let (path, rate) = (path.display(), input.sample_rate());
    let (lowest, highest) = RATES.into_inner();
    ensure!(RATES.contains(&rate), "{path}: is at {rate} Hz; expected {lowest} to {highest} Hz");
    match args.rate {
        Some(asked) if asked != rate => {
            bail!("{path}: is at {rate} Hz, not the {asked} Hz of --rate; leave --rate out")
        }
        _ => Ok(rate),
    }
}

/// Where the audio goes, or `None` when the only job is to save a preset. The default has a prefix
/// so that it never lands on a recording that shares the score's name.
fn output_path(args: &RenderArgs) -> Result<Option<PathBuf>> {
    let source = args.score.as_deref().or(args.input.as_deref());
    if source.is_none() && args.seconds.is_none() {
        let only_saves = args.save.is_some() && args.output.is_none() && args.midi_out.is_none();
        ensure!(only_saves, "nothing to render: give a score, --input or --seconds");
        return Ok(None);
    }
    let default = || format!("tactus-{}.wav", source.map_or("render".into(), stem)).into();
    Ok(Some(args.output.clone().unwrap_or_else(default)))
}

/// No output may replace the score, the input or another output.
fn check_distinct(args: &RenderArgs, output: Option<&Path>) -> Result<()> {
    let resolve = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    let mut taken: Vec<_> =
        [&args.score, &args.input].into_iter().flatten().map(|path| resolve(path)).collect();
    let outputs = [output, args.midi_out.as_deref(), args.save.as_deref()].into_iter().flatten();
    for path in outputs.filter(|path| path.is_file() || !path.exists()) {
        let resolved = resolve(path);
        ensure!(
            !taken.contains(&resolved),
            "{}: is named twice, and would be overwritten",
            path.display()
        );
        taken.push(resolved);
    }
    Ok(())
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
