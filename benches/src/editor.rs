//! The CPU time of one frame of each page, up to the triangles that go to the graphics card.

use anyhow::{Result, ensure};
use cpu_time::ThreadTime;
use egui::{Context, Pos2, RawInput, Rect};
use tactus_gui::{Editor, Host, theme};
use tactus_params::ParamId;
use tactus_tests::Rig;

use crate::verdict;

const MOST_MILLISECONDS: f64 = 4.0;
const FRAMES: usize = 200;

struct NoHost;

impl Host for NoHost {
    fn begin(&mut self, _: ParamId) {}
    fn set(&mut self, _: ParamId, _: f32) {}
    fn end(&mut self, _: ParamId) {}
}

/// Prints the median frame of each page while ten notes sound, and returns whether all are in time.
pub fn measure() -> Result<bool> {
    let mut rig = Rig::with(&tactus_files::factory::first_project());
    let mut editor = Editor::new(
        rig.engine.remote().clone(),
        std::env::current_exe()?.with_file_name("no-presets"),
    );
    let ctx = Context::default();
    theme::install(&ctx);
    editor.open(Box::new(NoHost));
    (1..=10).for_each(|finger| _ = rig.midi(&format!("9{finger:X} {:X} 64", 40 + 4 * finger)));

    println!();
    let mut met = true;
    for page in Editor::page_names() {
        editor.show_page(page);
        let mut times = Vec::new();
        for frame in 0..FRAMES {
            rig.midi(&format!("D{:X} {:X}", 1 + frame % 10, frame % 128)).play(1.0 / 60.0);
            let input = RawInput {
                screen_rect: Some(Rect::from_min_size(Pos2::ZERO, theme::SIZE)),
                ..RawInput::default()
            };
            let start = ThreadTime::now();
            let mut output = ctx.run_ui(input, |ui| editor.ui(ui));
            let triangles = ctx.tessellate(std::mem::take(&mut output.shapes), 1.0);
            times.push(start.elapsed().as_secs_f64() * 1000.0);
            output.textures_delta.clear();
            ensure!(!triangles.is_empty(), "{page}: draws nothing");
        }
        times.sort_by(f64::total_cmp);
        let (median, in_time) = (times[FRAMES / 2], times[FRAMES / 2] < MOST_MILLISECONDS);
        println!(
            "{page:<10} page {median:5.2} ms a frame  under {MOST_MILLISECONDS} ms{}",
            verdict(in_time)
        );
        met &= in_time;
    }
    Ok(met)
}
