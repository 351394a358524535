<?xml version="1.0" encoding="utf-8"?>
<testsuites name="broadcast check" tests="4" time="1.350" failures="1" errors="0">
  <testsuite name="broadcast check" tests="4" time="1.350" failures="1" errors="0" skipped="3">
    <testcase classname="broadcast.check.corpus" name="errata" time="0.000">
      <skipped message="the check stops at the first failure" />
      <system-out>ran 0 of 1 instances</system-out>
    </testcase>
    <testcase classname="broadcast.check.corpus" name="rule-6.1" time="0.000">
      <skipped message="the check stops at the first failure" />
      <system-out>ran 0 of 1 instances</system-out>
    </testcase>
    <testcase classname="broadcast.check.small" name="1 vertex" time="0.190">
      <failure type="wrong-value" message="wrong value: the solver answered 1, but the certified broadcast time is 0">FAILED: wrong value: the solver answered 1, but the certified broadcast time is 0.
The instance has 1 vertex, source 1 and 0 edges.
  found on:     small @:0 (1 vertex), instance 1 of 5
  shrinking:    minimal: deleting a vertex or an edge, or contracting an edge, ends this fault
  instance:     broadcast-failures/wrong-value-d4953864.in (numbers the vertices from 1)
  certificate:  broadcast-failures/wrong-value-d4953864.cert
  replay:       broadcast check --command 'sh -c '"'"'echo 1'"'"' {}' --replay ./broadcast-failures/wrong-value-d4953864.in
</failure>
      <system-out>ran 1 of 1 instances</system-out>
    </testcase>
    <testcase classname="broadcast.check.small" name="2 vertices" time="0.000">
      <skipped message="the check stops at the first failure" />
      <system-out>ran 0 of 2 instances</system-out>
    </testcase>
    <system-out />
  </testsuite>
</testsuites>
