import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { BrowserContextOptions, Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import type { Report } from "../../src/check/result.js";
import { formatHtml } from "../../src/report/html/html.js";
import { packagePath } from "../../src/source/package-root.js";
import { useBrowser } from "../support/browser.js";
import { createProject, createRepository } from "../support/project.js";
import { finding, moduleResult, port, report } from "../support/reports.js";

const open = useBrowser();

function show(shown: Report, options?: BrowserContextOptions) {
  return open(createProject({ "report.html": formatHtml(shown, "1.2.3") }).path("report.html"), options);
}

const listed = (page: Page) => page.locator(".list code").allTextContents();
const chosen = (page: Page) => page.locator("[aria-selected=true] code").textContent();
const choose = (page: Page, filter: string, value: string) => page.selectOption(`[name=${filter}]`, value);
const rowsOf = async (page: Page, name: string) =>
  (await page.getByRole("region", { name }).locator("tbody tr").allInnerTexts()).map((row) =>
    row.replace(/\s+/g, " ").trim(),
  );

const named = (subject: string, changes: Parameters<typeof finding>[0] = {}) =>
  finding({ subject, fingerprint: subject, message: `\`${subject}\` is at fault.`, ...changes });

const MIXED: Report = {
  ...report(
    [
      named("late", { level: "warning", rule: "ready-late", file: "rtl/dma/read.sv" }),
      named("changes", { file: "rtl/dma/write.sv" }),
      named("drops", { rule: "valid-dropped", file: "rtl/dma2/top.sv" }),
      named("loose", { level: "note", rule: "undriven", file: "top.sv", trace: undefined }),
      named("", { level: "note", rule: "not-analysed", module: "", file: "secret.sv", message: "it is encrypted." }),
    ],
    [
      moduleResult(),
      moduleResult({
        name: "deep",
        checks: { proved: 1, violated: 0, bounded: 1, withheld: 0 },
        bounds: [{ rule: "deadlock", subject: "m", cycles: 17 }],
      }),
      ...[
        { name: "boxed", status: "partial", reason: "`rom` has no source" } as const,
        { name: "bench", status: "skipped", reason: "it is a test bench" } as const,
        { name: "unsized", lacksParameters: true } as const,
      ].map((changes) => moduleResult({ ...changes, checks: { proved: 0, violated: 0, bounded: 0, withheld: 0 } })),
    ],
  ),
  suppressed: [
    { ...named("known", { file: "old.sv" }), by: "baseline" },
    { ...named("excused", { file: "odd.sv" }), by: "waiver", reason: "the sink never stalls" },
  ],
};

describe("from the command", () => {
  const design = readFileSync(packagePath("examples", "byte_packer.sv"), "utf8");

  test("a finding has its source, its window, its remedy and links to its traces", async () => {
    const project = createProject({ "rtl/packer.sv": design });
    const flags = ["--format", "html", "--output", "out/report.html", "--traces", "my #traces"];
    expect(project.run(["check", ...flags]).status).toBe(1);
    const page = await open(project.path("out/report.html"));
    expect(await page.locator("article > .source mark").textContent()).toBe("low_q <= s_axis_tdata;");
    expect(await page.locator('[data-line="24"]').textContent()).toContain("always_ff");
    expect(await page.locator(".remedy").textContent()).toContain("write low_q only when");
    expect(await page.locator(".related").first().textContent()).toContain("assign m_axis_tdata");
    expect(await page.locator("figcaption").textContent()).toContain("must stay stable: cycles 2 to 3");

    const band = (await page.locator("rect.window").boundingBox())!;
    const numbers = await Promise.all((await page.locator(".muted text").all()).map((each) => each.boundingBox()));
    expect(numbers.map((box) => box!.x > band.x && box!.x < band.x + band.width)).toEqual([false, false, true, true]);

    const links = await page.locator("article a").evaluateAll((all) => all.map((link) => link.href));
    const texts = links.map((link) => readFileSync(fileURLToPath(link), "utf8"));
    expect(texts).toEqual(
      ["$enddefinitions", "module hdltiming_tb", "rtl/packer.sv"].map((text) => expect.stringContaining(text)),
    );
  });

  test("a staged check shows the staged lines", () => {
    const project = createRepository({ "packer.sv": design });
    project.write({ "packer.sv": design.replace("wire take", "wire unstaged") });
    const { stdout } = project.run(["check", "--staged", "--format", "html"]);
    expect(stdout).toContain("wire take");
    expect(stdout).not.toContain("wire unstaged");
  });

  test("merged shards give the page of a whole run", () => {
    const project = createProject({ "packer.sv": design });
    for (const at of [1, 2]) project.run(["check", "--shard", `${at}/2`, "--format", "json", "--output", `${at}.json`]);
    const merged = project.run(["merge", "1.json", "2.json", "--format", "html"]);
    expect(merged.stdout).toContain("m_axis_tdata");
    expect(merged).toEqual(project.run(["check", "--format", "html"]));
  });
});

test("filters combine, and the address keeps them", async () => {
  const page = await show(MIXED);
  expect(await listed(page)).toEqual(["changes", "drops", "late", "loose", ""]);
  await choose(page, "folder", "rtl/");
  expect(await listed(page)).toEqual(["changes", "drops", "late"]);
  await choose(page, "folder", "rtl/dma/");
  expect(await listed(page)).toEqual(["changes", "late"]);
  expect(await page.locator("[name=level] option").allTextContents()).toEqual([
    "all (2)",
    "error (1)",
    "note (0)",
    "warning (1)",
  ]);
  await choose(page, "level", "warning");
  await page.reload();
  expect(await listed(page)).toEqual(["late"]);
  await choose(page, "rule", "valid-dropped");
  expect(await page.locator(".detail").textContent()).toBe("No finding matches these filters.");
  await page.getByRole("button", { name: "Clear" }).click();
  await page.getByRole("searchbox").fill("TOP.sv valid-");
  expect(await listed(page)).toEqual(["drops"]);
});

test("the keyboard reaches everything", async () => {
  const page = await show(MIXED);
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("ArrowDown", "j");
  expect(await chosen(page)).toBe("late");
  expect(await page.locator("h2").textContent()).toBe("late is at fault.");
  await press("End", "j", "k");
  expect(await chosen(page)).toBe("loose");
  await press("Home", "Enter", "Tab", "Tab", "Enter");
  expect(await page.locator(".values tbody tr").last().innerText()).toBe("m_data\t.\t.\t00\t01");
  await press("Escape", "ArrowDown");
  expect(await chosen(page)).toBe("drops");

  await press("/", "j", "k");
  expect(await page.getByRole("searchbox").inputValue()).toBe("jk");
  await press("Backspace", "Backspace", "Tab", "ArrowDown");
  expect(await listed(page)).toEqual(["changes", "drops"]);

  await press("Shift+Tab", "Shift+Tab", "Shift+Tab", "Enter");
  expect(await page.locator(".coverage").isVisible()).toBe(true);
  await press("Tab", "Tab", "Tab", "Tab", "Enter");
  await page.getByRole("heading", { name: "known is at fault." }).waitFor();
  expect(await listed(page)).toEqual(["known"]);
});

test("coverage tells what silence is worth", async () => {
  const page = await show(MIXED);
  await page.getByRole("button", { name: "Coverage" }).click();
  expect(await page.locator(".cards b").allTextContents()).toEqual(["4", "1", "0", "0", "1"]);
  expect(await rowsOf(page, "Not fully analysed")).toEqual([
    "secret.sv:14 skipped it is encrypted.",
    "boxed rtl/stage.sv:1 partly analysed rom has no source",
    "bench rtl/stage.sv:1 skipped it is a test bench",
    expect.stringMatching(/^unsized .* no usable parameters/),
  ]);
  expect(await rowsOf(page, "Bounded")).toEqual(["deep rtl/stage.sv:1 deadlock m 17 cycles"]);
  expect(await rowsOf(page, "Still in the baseline")).toEqual(["old.sv:14 value-unstable known is at fault."]);
  expect(await rowsOf(page, "Waived")).toEqual(["odd.sv:14 value-unstable the sink never stalls"]);
  expect((await rowsOf(page, "Modules")).at(-1)).toContain("analysed, no checks");
});

test.each([
  {
    modules: [moduleResult({ checks: { proved: 3, violated: 0, bounded: 0, withheld: 0 } })],
    told: "3 checks in 1 module",
  },
  { modules: [], told: "0 checks in 0 modules" },
])("with no findings, the page opens on its $told", async ({ modules, told }) => {
  const page = await show(report([], modules));
  expect(await page.getByRole("heading", { level: 2 }).innerText()).toBe(`No findings. ${told}`);
});

test("a waveform names states, and tells unknown from expired", async () => {
  const trace = {
    cycles: 4,
    signals: { state: ["0", "1", "1", "3"], data: [".", "a", "x", "x"], constructor: ["0", "1", "1", "0"] },
    widths: { state: 2, data: 8, constructor: 1 },
    labels: { state: { "0": "IDLE", "1": "BUSY" } },
    window: { from: 1, to: 3, label: "stuck", endless: true as const },
    steps: [],
  };
  const page = await show(report([finding({ trace })]));
  const lane = (row: number) => page.locator(`#wavelane_draw_${row}_0`);
  expect(await lane(1).locator("text").allTextContents()).toEqual(["IDLE", "BUSY", "3"]);
  expect(await lane(2).locator("text").allTextContents()).toEqual(["0a", "X"]);
  expect(await lane(2).locator("use").first().getAttribute("href")).toBe("#xxx");
  expect(await lane(3).locator('[href="#0m1"], [href="#1m0"]').count()).toBe(2);
  expect(await page.locator(".key").allTextContents()).toEqual([
    "stuck: from cycle 1 on, forever",
    "outside its lifetime",
    "unknown",
  ]);
});

test("a waveform of any length numbers its cycles, up to the end of its window", async () => {
  const ofLength = (cycles: number) => {
    const window = { from: 0, to: cycles - 1, endless: true as const };
    const signals = { ready: [...Array(cycles).fill("0"), "1"] };
    return named(`of${cycles}`, { trace: { cycles: cycles + 1, signals, widths: { ready: 1 }, window, steps: [] } });
  };
  const page = await show(report([1, 2, 3].map(ofLength)));
  for (const numbers of [["0"], ["0", "1"], ["0", "1", "2"]]) {
    expect(await page.locator(".muted text").allTextContents()).toEqual(numbers);
    await page.keyboard.press("j");
  }
});

test("a long waveform opens at its fault, with its names in sight", async () => {
  const signals = { count: Array.from({ length: 300 }, (_, cycle) => cycle.toString(16)) };
  const trace = { cycles: 300, signals, widths: { count: 9 }, window: { from: 290, to: 299 }, steps: [] };
  const page = await show(report([finding({ trace })]));
  for (const part of ["rect.fault", ".waveform li:last-child"]) {
    const { x, width } = (await page.locator(part).boundingBox())!;
    expect([x > 0, x + width < page.viewportSize()!.width], part).toEqual([true, true]);
  }
});

/** WCAG's relative luminance of a colour such as `rgb(1, 2, 3)`. */
function luminance(colour: string) {
  const [red, green, blue] = colour.match(/\d+/g)!.map((part) => ((Number(part) / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

test.each(["light", "dark"] as const)("text and waves stand out in the %s scheme", async (colorScheme) => {
  const page = await show(MIXED, { colorScheme });
  const shades = async (selector: string, property: string) => {
    const colours = await page
      .locator(selector)
      .evaluateAll((all, name) => all.map((each) => each.computedStyleMap().get(name)!.toString()), property);
    expect(colours, selector).not.toEqual([]);
    return [...new Set(colours)].map(luminance);
  };
  const papers = await shades("body, .side, [aria-selected=true]", "background-color");
  expect(papers[0] > 0.5).toBe(colorScheme === "light");
  const inks = [
    ...(await shades("body *", "color")),
    ...(await shades("svg text", "fill")),
    ...(await shades(".s1", "stroke")),
  ];
  for (const paper of papers)
    for (const ink of inks) expect((Math.max(ink, paper) + 0.05) / (Math.min(ink, paper) + 0.05)).toBeGreaterThan(4.5);

  await page.getByRole("button", { name: "Light / dark" }).click();
  expect((await shades("body", "background-color"))[0] > 0.5).toBe(colorScheme === "dark");
});

test("names and source text stay text", async () => {
  const name = `\\</script><!--<img/src="missing.png"><b>&amp;'`;
  const place = { ...port, file: `${name}/a.sv`, source: name };
  const odd = finding({
    ...place,
    ...{ module: name, subject: name, message: name, label: name, help: name, fingerprint: name },
    related: [{ ...place, message: name }],
    parameters: { [name]: name },
    traceFiles: { vcd: "javascript:void 0" },
    trace: {
      cycles: 1,
      signals: { [name]: ["0"] },
      widths: { [name]: 2 },
      labels: { [name]: { "0": "<b>&lt;</b>" } },
      steps: [],
    },
  });
  const page = await show({
    ...report([odd], [moduleResult({ name, status: "partial", reason: name, channels: [name] })]),
    suppressed: [{ ...odd, by: "waiver", reason: name }],
  });
  for (const part of ["h2", ".blamed", ".remedy", ".related", ".waveform .subject", ".list code", "[name=folder]"])
    expect(await page.locator(part).first().textContent(), part).toContain(name);
  expect(await page.locator("#wavelane_draw_1_0").textContent()).toBe("<b>&lt;</b>");
  expect(await page.locator("article a").evaluate((link) => link.protocol)).toBe("file:");
  await page.getByRole("button", { name: "Coverage" }).click();
  expect(await rowsOf(page, "Waived")).toEqual([`${name}/a.sv:6 value-unstable ${name}`]);
  expect(await page.locator("img").count()).toBe(0);
});

test("a name that an escaped identifier gives a design stays text", async () => {
  const design = readFileSync(packagePath("examples", "byte_packer.sv"), "utf8");
  const project = createProject({ "packer.sv": design.replaceAll("low_q", "\\</script><img> ") });
  project.run(["check", "--format", "html", "--output", "report.html"]);
  const page = await open(project.path("report.html"));
  expect(await page.locator(".remedy code").first().textContent()).toContain("</script><img>");
});

test("the policy allows the page's own script and styles, and nothing else", async () => {
  const page = await show(MIXED);
  expect(await page.locator("meta[http-equiv]").getAttribute("content")).toMatch(
    /^default-src 'none'; script-src 'sha256-\S+'; style-src 'sha256-\S+'; base-uri 'none'; form-action 'none'$/,
  );
});

test("1,000 findings make a small file, and only one is drawn", async () => {
  const source = "x".repeat(50_000);
  const many = report(
    Array.from({ length: 1000 }, (_, at) => named(`port${at}`, { file: `ip${at % 20}/a.sv`, source })),
  );
  expect(formatHtml(many, "1.2.3").length).toBeLessThan(1_500_000);
  const page = await show(many);
  expect(await page.getByRole("status").textContent()).toBe("1000 findings");
  await page.keyboard.press("End");
  expect(await page.locator("h2").textContent()).toBe("port999 is at fault.");
  expect((await page.locator("[aria-selected=true]").boundingBox())!.y).toBeLessThan(page.viewportSize()!.height);
  expect(await page.locator("svg").count()).toBe(1);
  await choose(page, "folder", "ip1/");
  expect(await listed(page)).toHaveLength(50);
});
