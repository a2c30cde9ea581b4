// The page and the package in headless Chromium. Screenshots go to target/page.

import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { after, test } from "node:test";
import { type BrowserContextOptions, type Page, chromium } from "playwright-core";
import { inRepository } from "./support.js";
import { samples } from "./samples.js";

function findChromium(): string {
  const folders = (process.env["PATH"] ?? "").split(delimiter);
  const paths = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return (
    process.env["CHROMIUM"] ??
    paths.find(existsSync) ??
    assert.fail("install chromium, or set CHROMIUM to its path")
  );
}

// Like the plainest static server, it knows no type for .wasm, and the page is not at its root.
const types: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const worker = samples.find((sample) => sample.file === "worker.js")!.code;
const server = createServer(async (request, response) => {
  const { pathname } = new URL(request.url!, "http://127.0.0.1");
  try {
    const body =
      pathname === "/page/worker.js" ? worker : await readFile(inRepository(`bindings/wasm/out${pathname}`));
    response
      .writeHead(200, { "content-type": types[extname(pathname)] ?? "application/octet-stream" })
      .end(body);
  } catch {
    response.writeHead(404).end();
  }
});
const browser = await chromium.launch({
  executablePath: findChromium(),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});
await once(server.listen(0, "127.0.0.1"), "listening");
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
after(async () => {
  await browser.close();
  server.close();
});

const desktop = { viewport: { width: 1280, height: 800 } };
const phone = { viewport: { width: 375, height: 740 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };

/** Runs `body` on the loaded page, which must report no error and ask for nothing from elsewhere. */
async function visit(options: BrowserContextOptions, body: (page: Page) => Promise<void>) {
  const [page, problems] = [await browser.newPage(options), [] as string[]];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => request.url().startsWith(origin) || problems.push(request.url()));
  await page.goto(`${origin}/page/index.html`);
  await page.waitForSelector("#story[data-tone]");
  await body(page);
  assert.deepEqual(problems, []);
  await page.close();
}

const edge = (page: Page, name: string) => page.getByRole("button", { name: name.split("").join("–") });
const story = async (page: Page) =>
  (await page.innerText("#story")).replaceAll("\u2060", "").replace(/\s+/g, " ");
const shoot = (page: Page, name: string, fullPage = true) =>
  page.screenshot({ path: inRepository(`target/page/${name}.png`), fullPage, animations: "disabled" });
/** The edges that match, such as "AB BC". */
const marked = (page: Page, selector: string) =>
  page.$$eval(`#graph .edge${selector}`, (edges) =>
    edges.map((edge) => edge.ariaLabel!.slice(0, 3).replace("–", "")).join(" "),
  );

test("with a mouse, choices have effects, reasons and a cheapest completion", () =>
  visit(desktop, async (page) => {
    assert.equal(await marked(page, "[data-state=forced]"), "GI");
    assert.equal(await marked(page, "[data-state=pruned]"), "AC");
    assert.match(await story(page), /The opening choices are an example/);
    await shoot(page, "start");

    await edge(page, "AC").hover();
    assert.equal(
      await story(page),
      "A–C is pruned It would close a cycle with A–B and B–C. That is because the example requires A–B and B–C.",
    );
    assert.equal(await marked(page, ".cause"), "AB BC");

    await edge(page, "BE").click();
    assert.equal(await marked(page, "[data-state=pruned]"), "AC BF");
    await edge(page, "BF").hover();
    assert.match(await story(page), /B takes only 3 edges.* requires A–B and B–C, and you required B–E\./);
    assert.equal(await marked(page, ".cause"), "AB BC BE");
    await shoot(page, "why");

    // 7 + 4 + 5 are required and 6 is forced. C–F, F–H, C–D and F–G add 2 + 3 + 4 + 4.
    await page.click("#cheapest");
    assert.match(await story(page), /^The cheapest completion costs 35 /);
    assert.equal(await marked(page, ".cheapest"), "AB BC BE CD CF FG FH GI");
    await shoot(page, "cheapest");

    await edge(page, "AC").click();
    assert.match(
      await story(page),
      /^These choices clash The example requires A–B and B–C, and you required A–C\. No tree/,
    );
    assert.equal(await marked(page, ".clash"), "AB AC BC");
    assert.equal(await marked(page, ":is(.cheapest, [data-state=forced], [data-state=pruned])"), "");
    assert.ok(await page.isDisabled("#cheapest"));
    await shoot(page, "clash");

    await edge(page, "AC").click();
    assert.equal(await marked(page, "[data-state=forbidden]"), "AC FI HI");
    assert.equal(await marked(page, ".clash"), "");
    await page.click("#clear");
    assert.equal(await marked(page, ":not([data-state=open])"), "");
    assert.doesNotMatch(await story(page), /example/);
  }));

test("the keyboard reaches and cycles an edge, and each shape keeps its choices", () =>
  visit(desktop, async (page) => {
    for (const key of ["Tab", "ArrowRight", "Tab"]) await page.keyboard.press(key);
    assert.match(await page.innerText("#definition"), /Visit every node/);
    for (const [key, state] of [
      ["Enter", "required"],
      ["Space", "forbidden"],
      ["Enter", "pruned"],
    ] as const) {
      await page.keyboard.press(key);
      assert.equal(await edge(page, "AB").getAttribute("data-state"), state);
    }
    await edge(page, "BF").focus();
    assert.match(await story(page), /^B–F is pruned .* because the example .*forbids E–H/);
    await shoot(page, "tour");
    await page.getByLabel("Spanning tree").click();
    assert.equal(await marked(page, "[data-state=required]"), "AB BC");
  }));

test("a tour loses the edges that only a search rules out, for the choices that matter", () =>
  visit(desktop, async (page) => {
    await page.getByLabel("Tour").click();
    await page.click("#clear");
    for (const name of ["BC", "CF", "CF"]) await edge(page, name).click();
    assert.equal(await marked(page, "[data-state=pruned]"), "AB CD CG");
    await edge(page, "CG").hover();
    assert.equal(
      await story(page),
      "C–G is pruned Every way to complete the tour with it fails. That is because you required B–C.",
    );
    await shoot(page, "search");
  }));

test("on a phone, it fits, and a first tap asks why", () =>
  visit(phone, async (page) => {
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), phone.viewport.width);
    await shoot(page, "phone");
    await page.getByLabel("Path").tap();
    await edge(page, "EH").tap();
    assert.match(await story(page), /^E–H is forced .* because the example requires B–E, and forbids E–F/);
    assert.equal(await marked(page, ".cause"), "BE EF");
    await shoot(page, "phone-why");
    await edge(page, "EH").tap();
    assert.equal(await marked(page, "[data-state=required]"), "BE EH");
  }));

for (const [width, height] of [
  [320, 454],
  [375, 553],
  [360, 640],
  [667, 331],
] as const) {
  test(`on a screen of ${width} by ${height}, an edge and its reason show together`, () =>
    visit({ ...phone, viewport: { width, height } }, async (page) => {
      const shootScreen = (name: string) => shoot(page, `${width}x${height}-${name}`, false);
      await shootScreen("start");
      await page.getByLabel("Tour").tap();
      for (const name of ["BE", "DG", "AB"]) {
        await edge(page, name).tap();
        assert.match(await story(page), new RegExp(`^${name[0]}–${name[1]} is (forced|pruned)`));
        const panel = (await page.locator("#story").boundingBox())!;
        const badge = (await edge(page, name).locator(".plain").boundingBox())!;
        assert.ok(
          panel.y >= 0 && panel.y + panel.height <= height + 0.5,
          `${name}: ${JSON.stringify(panel)}`,
        );
        assert.ok(
          badge.y + badge.height <= panel.y || badge.x + badge.width <= panel.x,
          `${name} is covered`,
        );
      }
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      await shootScreen("why");
    }));
}

test("the manual's worker runs", () =>
  visit(desktop, async (page) => {
    const { code, output } = samples.find((sample) => sample.file === "page.js")!;
    const logged = page.waitForEvent("console");
    await page.addScriptTag({ type: "module", content: code });
    assert.equal((await logged).text(), output);
  }));

test("too many live solvers are out of memory, and dropped ones come back", () =>
  visit(desktop, async (page) => {
    const result = await page.evaluate(async () => {
      const { Solver, SecateurError } = await import("secateur");
      const live = [];
      let code;
      try {
        while (live.length < 300) live.push(new Solver());
      } catch (error) {
        code = error instanceof SecateurError ? error.code : String(error);
      }
      for (const solver of live) solver.free();
      for (let made = 0; made < 300; made++) new Solver().seal();
      return { code, live: live.length };
    });
    assert.ok(result.live >= 100, `only ${result.live} solvers`);
    assert.equal(result.code, result.live < 300 ? "outOfMemory" : undefined);
  }));

test("a missing solver is reported on the page", async () => {
  const page = await browser.newPage(desktop);
  await page.route("**/secateur.wasm", (route) => route.fulfill({ status: 404 }));
  await page.goto(`${origin}/page/index.html`);
  await page.getByText("did not load").waitFor();
  assert.match(await story(page), /secateur\.wasm: status 404/);
  await page.close();
});
