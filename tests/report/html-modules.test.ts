import type { Locator } from "playwright-core";
import { expect, test } from "vitest";
import type { Report } from "../../src/check/result.js";
import { formatHtml } from "../../src/report/html/html.js";
import { useBrowser } from "../support/browser.js";
import { createProject } from "../support/project.js";
import { checkResult, FULL_MODULE, moduleWith, report, stable } from "../support/reports.js";

const open = useBrowser();
const show = (shown: Report) => open(createProject({ "r.html": formatHtml(shown, "1.2.3") }).path("r.html"));
const rowsOf = async (within: Locator, name: string) =>
  (await within.getByRole("region", { name, exact: true }).locator("tbody tr").allInnerTexts()).map((row) =>
    row.replace(/\s+/g, " ").trim(),
  );

test("the totals tell what the proofs are worth", async () => {
  const page = await show({
    ...report([], [FULL_MODULE, moduleWith([], { name: "glue" })]),
    model: ["Reset comes once."],
  });
  expect(await page.locator(".model li").allInnerTexts()).toEqual(["Reset comes once."]);
  const main = page.locator(".coverage");
  expect(await page.locator("header p .dim").innerText()).toBe(
    "5 checks proved · 2 on a guess · 1 bounded · 1 vacuous · 1 module with no check",
  );
  expect(await page.locator(".cards .proved").innerText()).toMatch(/2 on a guess\s+1 at a reduced size/);
  expect(await rowsOf(main, "Vacuous")).toEqual(["stage rtl/stage.sv:1 ready-late s with P1; s_valid never waits"]);
  expect(await rowsOf(main, "Rules that are off")).toEqual(["starvation 1 module"]);
  expect(await rowsOf(main, "Branches not reached")).toEqual(["rtl/stage.sv:20 `ifdef FAST"]);
  expect((await rowsOf(main, "Modules"))[0]).toBe("stage rtl/stage.sv:1 analysed 5 2 1 1 1 – s, m");
});

test("a module opens to its checks and their setting, and closes again", async () => {
  const page = await show(report([], [FULL_MODULE]));
  const module = page.getByRole("group", { name: "stage" });
  await page.getByRole("button", { name: "stage", expanded: false }).press("Enter");
  expect(await module.innerText()).toMatch(/clocks: clk\s+resets: rst_n \(active low\)\s+rules off: starvation/);
  expect(await rowsOf(module, "Checks")).toEqual([
    "vacuous ready-late s with P1; s_valid never waits –",
    "not analysed value-unstable q in u_skid; with P1; rom has no source –",
    "bounded deadlock s, m with P2; to 12 cycles –",
    "proved value-unstable m_data guessed gain never changes written mode != 3 holds",
    "proved deadlock s, m with P1; at a reduced size: 4 requests wait at most –",
    "proved valid-dropped m –",
  ]);
  expect(await rowsOf(module, "Assumptions")).toEqual([
    "guessed gain never changes rtl/stage.sv:3 2",
    "written mode != 3 holds stage.timing.yaml:3 2",
  ]);
  expect(await rowsOf(module, "Parameter sets")).toEqual(["P1 the defaults", "P2 W=64, DEPTH=2"]);
  expect(await rowsOf(module, "Channels")).toEqual([
    "s incoming, guessed from names s_valid – –",
    "m outgoing, from the contract m_valid m_ready m_data, m_last",
  ]);
  expect(await rowsOf(module, "Exemptions")).toEqual([
    "m_last value-unstable guessed it passes straight through rtl/stage.sv:3",
  ]);
  expect(await rowsOf(module, "Branches not reached")).toEqual(["`ifdef FAST rtl/stage.sv:20"]);
  await page.getByRole("button", { name: "stage", expanded: true }).click();
  expect(await module.count()).toBe(0);
});

test("10,000 results make a small file, and are drawn only when asked for", async () => {
  const assumptions = Array.from({ length: 30 }, (_, at) => stable(`cfg${at}`));
  const results = Array.from({ length: 1000 }, (_, at) => checkResult({ subject: `port${at}`, assumptions }));
  const large = report(
    [],
    Array.from({ length: 10 }, (_, at) => moduleWith(results, { name: `block${at}` })),
  );
  expect(formatHtml(large, "1.2.3").length).toBeLessThan(2_500_000);
  const page = await show(large);
  expect(await page.locator("body *").count()).toBeLessThan(500);
  await page.getByRole("button", { name: "block3" }).click();
  const rows = page.locator("[aria-label=Checks] tbody tr");
  expect(await rows.count()).toBe(200);
  await page.getByText("Show all 1000").click();
  expect(await rows.count()).toBe(1000);
  expect(await page.locator("details p").count()).toBe(0);
  await rows.last().getByText("30 assumptions, 30 guessed").click();
  expect(await rows.last().locator("details p").nth(29).innerText()).toBe("guessed cfg29 never changes");
});

test("names in results stay text", async () => {
  const name = `</script><img/src="missing.png">`;
  const result = checkResult({ subject: name, reason: name, assumptions: [stable(name, { file: name })] });
  const page = await show(report([], [moduleWith([result], { name, clocks: [name] })]));
  await page.locator(".opener").click();
  expect((await rowsOf(page.locator(".module"), "Checks"))[0]).toContain(`${name} ${name} guessed ${name}`);
  expect(await page.locator("img").count()).toBe(0);
});
