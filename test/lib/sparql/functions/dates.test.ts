import { itEvaluates } from '../../../support/expressions.js'

describe('SPARQL dates and durations', () => {
  itEvaluates(`
    now => dateTime:2024-02-29T10:00:00.25Z
    year | dateTime:2010-12-31T23:00:00-08:00 => 2010
    year | dateTime:2010-12-31T24:00:00 => 2011
    year | gYear:-0044 => -44
    month | date:2010-06-21 => 6
    day | gDay:---31 => 31
    hours | time:11:28:01+05:30 => 11
    hours | date:2010-06-21 => error
    minutes | dateTime:2010-06-21T11:28:01Z => 28
    seconds | dateTime:2010-06-21T11:28:01.500Z => 1.5
    seconds | dateTime:2010-06-21T11:28:01Z => decimal:1
    timezone | dateTime:2010-06-21T11:28:01-05:30 => dayTimeDuration:-PT5H30M
    timezone | dateTime:2010-06-21T11:28:01Z => dayTimeDuration:PT0S
    timezone | dateTime:2010-06-21T11:28:01 => error
    tz | dateTime:2010-06-21T11:28:01-08:00 => "-08:00"
    tz | date:2010-06-21 => ""
    - | dateTime:2000-10-30T06:12:00-05:00 | dateTime:1999-11-28T09:00:00Z => dayTimeDuration:P337DT2H12M
    - | date:2000-01-01 | date:2000-03-01 => dayTimeDuration:-P60D
    - | time:00:00:00.25 | time:00:00:01 => dayTimeDuration:-PT0.75S
    - | date:2000-01-01 | time:00:00:01 => error
    + | dateTime:2000-01-31T11:12:00 | yearMonthDuration:P1M => dateTime:2000-02-29T11:12:00
    + | duration:P1Y1DT0.75S | dateTime:1968-12-30T23:59:59.5Z => dateTime:1970-01-01T00:00:00.25Z
    - | dateTime:0001-01-01T00:00:00 | dayTimeDuration:PT0.1S => dateTime:0000-12-31T23:59:59.9
    + | date:2004-10-30Z | dayTimeDuration:P2DT2H30M => date:2004-11-01Z
    - | date:2000-10-30 | dayTimeDuration:P3DT1H15M => date:2000-10-26
    + | time:23:12:00+03:00 | dayTimeDuration:P1DT3H15M => time:02:27:00+03:00
    + | time:23:12:00 | yearMonthDuration:P1M => error
    + | date:2000-01-01 | yearMonthDuration:P999999999Y => error
    + | date:2000-01-01 | dayTimeDuration:P99999999999999999999D => error
    + | yearMonthDuration:P2Y11M | yearMonthDuration:P3Y3M => yearMonthDuration:P6Y2M
    - | yearMonthDuration:P1M | dayTimeDuration:P1D => error
    - | dayTimeDuration:PT36H => dayTimeDuration:-P1DT12H
    * | yearMonthDuration:P2Y11M | 2.3 => yearMonthDuration:P6Y9M
    * | 2.1e0 | dayTimeDuration:PT2H10M => dayTimeDuration:PT4H33M
    / | dayTimeDuration:P1D | 0 => error
    / | dayTimeDuration:P1D | double:INF => dayTimeDuration:PT0S
    / | yearMonthDuration:P3Y4M | yearMonthDuration:-P1Y4M => -2.5
    adjust | dateTime:2002-03-07T10:00:00 | dayTimeDuration:-PT10H => dateTime:2002-03-07T10:00:00-10:00
    adjust | dateTime:2002-03-07T10:00:00-07:00 | dayTimeDuration:PT10H => dateTime:2002-03-08T03:00:00+10:00
    adjust | dateTime:2002-03-07T10:00:00-07:00 | "" => dateTime:2002-03-07T10:00:00
    adjust | date:2002-03-07-07:00 | dayTimeDuration:-PT10H => date:2002-03-06-10:00
    adjust | time:10:00:00-07:00 | dayTimeDuration:PT10H => time:03:00:00+10:00
    adjust | time:10:00:00 | dayTimeDuration:PT15H => error
    adjust | time:10:00:00 | dayTimeDuration:PT30S => error
  `)
})
