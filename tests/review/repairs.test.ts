import { describe, expect, test } from "vitest";
import { MAX_REPEATED_EDITS, MAX_TRIAL_LENGTH } from "../../dist/src/limits.js";
import { applyFixes } from "../../dist/src/review/fixes.js";
import { review } from "../../dist/src/review/review.js";

function repair(text, options = {}) {
  const files = [{ path: "main.go", text }];
  const { findings } = review(files, { paste: true, ...options });
  const applied = (...fixes) => applyFixes(files, fixes).files[0].text;
  return {
    findings,
    applied,
    title: findings[0].fix?.title,
    fixed: applied(...findings.flatMap(({ fix }) => fix ?? [])),
  };
}

const inGoroutines = (declarations, work, setUp = "") => `package main

import "sync"

${declarations}

func main() {
	${setUp}
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			${work}
		})
	}
	wg.Wait()
}
`;

const TALLY = "type Tally struct {\n\tmu sync.Mutex\n\tn  int\n}\n\nfunc (t *Tally) Bump() { t.n++ }";
const CACHE = `type Cache struct {
	items map[string]int
}

func (c *Cache) Put(key string) {
	c.items[key] = lookUp(key)
}

func (c *Cache) Get(key string) int {
	return c.items[key]
}
`;

describe("a race's fix", () => {
  test("takes the mutex that the struct has and never uses", () => {
    const { title, fixed } = repair(inGoroutines(TALLY, "t.Bump()", "t := &Tally{}"));
    expect(title).toBe("Guard `n` with `t.mu`");
    expect(fixed).toContain("func (t *Tally) Bump() {\n\tt.mu.Lock()\n\tdefer t.mu.Unlock()\n\tt.n++\n}");
  });

  test("does not take a mutex whose holder waits for the goroutine", () => {
    const { findings, fixed } = repair(`package main

import "sync"

${TALLY}

func main() {
	t := &Tally{}
	done := make(chan bool)
	t.mu.Lock()
	for range 2 {
		go func() {
			t.Bump()
			done <- true
		}()
	}
	<-done
	<-done
	t.mu.Unlock()
}
`);
    expect(findings.map(({ rule }) => rule)).toEqual(["data-race"]);
    expect(fixed.match(/t\.mu\.Lock/g)).toHaveLength(1);
    expect(review([{ path: "main.go", text: fixed }]).findings).toEqual([]);
  });

  test("holds under the asker's word, and keeps a call that it cannot see into outside the lock", () => {
    const concurrent = { funcs: [] };
    const { fixed } = repair(CACHE, { concurrent });
    expect(fixed).toContain("\tresult := lookUp(key)\n\tc.mu.Lock()\n\tdefer c.mu.Unlock()\n\tc.items[key] = result\n");
    expect(fixed).not.toContain("import");
    expect(review([{ path: "main.go", text: fixed }], { paste: true, concurrent }).findings).toEqual([]);
  });

  test("is indented as the paste is", () => {
    const { fixed } = repair(inGoroutines(TALLY, "t.Bump()", "t := &Tally{}").replaceAll("\t", "  "));
    expect(fixed).toContain("{\n  t.mu.Lock()\n  defer t.mu.Unlock()\n  t.n++\n}");
  });

  test("waits in place of a sleep, and drops the import that only the sleep needed", () => {
    const { fixed } = repair(
      'package main\n\nimport "time"\n\nfunc main() {\n\tname := ""\n\tgo func() { name = "a" }()\n\ttime.Sleep(time.Second)\n\tprintln(name)\n}\n',
    );
    expect(fixed).toContain('import "sync"\n');
    expect(fixed).toContain("\t}()\n\twg.Wait()\n\tprintln(name)");
    expect(fixed).not.toContain("time");
  });

  test("does not overrule a timeout with a wait", () => {
    const { findings } = repair(`func ask() string {
	answer := ""
	done := make(chan bool)
	go func() {
		answer = "yes"
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(time.Second):
	}
	return answer
}`);
    expect(findings[0].fix.approach).toBe("mutex");
  });

  test("is withheld where a lock would part a test from its update", () => {
    const work = "for len(jobs) > 0 {\njobs = jobs[1:]\n<-pace\n}";
    const { findings } = repair(inGoroutines("var jobs = []int{1, 2}\nvar pace = time.Tick(1)", work), {
      alternatives: true,
    });
    expect(findings[0].fix).toBeUndefined();
    expect(findings[0].alternatives).toContainEqual({
      approach: "mutex",
      whyNot: expect.stringContaining("across a wait"),
    });
  });

  test("is withheld where the second review finds a hang", () => {
    const label = "type Label struct {\n\tmu   sync.Mutex\n\ttext string\n}";
    const methods = `func (l *Label) String() string {\n\tl.mu.Lock()\n\tdefer l.mu.Unlock()\n\treturn l.text\n}
func (l *Label) Grow() {\n\tl.text += fmt.Sprint(l, l.text)\n}`;
    const { findings, fixed } = repair(inGoroutines(`${label}\n${methods}`, "l.Grow()", "l := &Label{}"));
    expect(findings[0].rule).toBe("data-race");
    expect(fixed).not.toMatch(/l\.mu\.Lock\(\)\n.*\n\tl\.text \+= fmt\.Sprint\(l/);
  });

  test("is checked on the files that it touches when the package is long", () => {
    const text = `package tally\n\nimport "sync"\n\n${TALLY}\n\nfunc (t *Tally) Reset() {\n\tt.mu.Lock()\n\tdefer t.mu.Unlock()\n\tt.n = 0\n}\n`;
    const padding = { path: "b.go", text: `package tally\n\n// ${"x".repeat(MAX_TRIAL_LENGTH)}\nfunc Other() {}\n` };
    expect(review([{ path: "a.go", text }, padding]).findings).toMatchObject([
      { fix: { title: "Guard `n` with `t.mu`" } },
    ]);
  });
});

describe("the alternatives", () => {
  const waysOf = ({ findings }) =>
    Object.fromEntries(findings[0].alternatives.map((each) => [each.approach, each.fix ?? each.whyNot]));

  test("of a sum are a mutex, an atomic and a channel", () => {
    const result = repair(inGoroutines("", "total += 2", "total := 0"), { alternatives: true });
    const ways = waysOf(result);
    expect(ways.atomic).toEqual(result.findings[0].fix);
    expect(result.applied(ways.atomic)).toContain("total.Add(2)");
    expect(result.applied(ways.mutex)).toContain("mu.Lock()");
    expect(result.applied(ways.channel)).toContain("for result := range results {\n\t\ttotal += result");
  });

  test.for([
    ["seen := map[int]bool{}", "seen[1] = true", "`seen` is a `map[int]bool`"],
    ["left := 2", "if left > 0 {\nleft--\n}", "read and then written in separate steps"],
  ])("say why an atomic does not suit `%s`", ([setUp, work, reason]) => {
    expect(waysOf(repair(inGoroutines("", work, setUp), { alternatives: true })).atomic).toContain(reason);
  });

  test("are left out unless asked for", () => {
    expect(repair(inGoroutines("", "total++", "total := 0")).findings[0]).not.toHaveProperty("alternatives");
  });
});

describe("the edits grow with the input", () => {
  const each = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
  const editsIn = ({ findings }) => findings.flatMap(({ fix }) => fix?.edits ?? []).length;

  test("where each of many aligned methods has a fix", () => {
    const result = repair(`type T struct{ n int }\n${each(90, (at) => `func (t T) Add${at + 10}() { t.n++ }`)}\n`);
    expect(editsIn(result)).toBe(90);
  });

  test("where many races share one", () => {
    const methods = each(30, (at) => `func (t *T) Add${at}() {\n\tt.n${at}++\n}`);
    const declarations = `type T struct {\n${each(30, (at) => `\tn${at} int`)}\n}\n${methods}`;
    const result = repair(
      inGoroutines(
        declarations,
        each(30, (at) => `t.Add${at}()`),
        "t := &T{}",
      ),
    );
    expect(result.title).toBe("Guard 30 values with a mutex");
    expect(editsIn(result)).toBeLessThanOrEqual(MAX_REPEATED_EDITS);
    expect(review([{ path: "main.go", text: result.fixed }]).findings).toEqual([]);
  });
});
