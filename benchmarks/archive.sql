-- Ten years of an institute's work as bare rows. The settings bench.certificates and bench.characters say how
-- many certificates, and what names are made of. Everything grows in proportion but the staff, the standards,
-- the work in hand and the visits of a week. Ids are counted from 1, as the tables are empty.
CREATE TEMP TABLE size AS
SELECT n AS certificates, n / 4 AS instruments, n / 40 AS customers, current_setting('bench.characters') AS characters,
       (SELECT array_agg(id ORDER BY id) FROM weighlab_user WHERE is_technician) AS technicians,
       (SELECT array_agg(id ORDER BY id) FROM weighlab_user WHERE is_reviewer) AS reviewers,
       (SELECT array_agg(id ORDER BY id) FROM instruments_standard) AS standards
FROM (SELECT current_setting('bench.certificates')::int AS n) AS given;

INSERT INTO instruments_customer (name, name_key, address, district, credit_code)
SELECT name, name, '示例市样本路 ' || i || ' 号', '示例' || i % 12 || '区', '91000000MA' || lpad(i::text, 8, '0')
FROM size, generate_series(1, customers) AS i, LATERAL (
    SELECT '示例' || substr(characters, 1 + i * 37 % 3001, 1) || substr(characters, 1 + i * 101 % 2999, 1)
        || (ARRAY['矿业', '物流', '钢铁', '建材', '港务'])[1 + i % 5] || '有限公司' AS name
) AS made;

WITH logins AS (
    INSERT INTO weighlab_user (username, name, password, title, email, is_technician, is_reviewer, is_manager, is_customer, is_active)
    SELECT 'contact' || id, '联系人' || id, '!', '', '', false, false, false, true, true FROM instruments_customer
    RETURNING id, name
)
INSERT INTO instruments_contact (customer_id, name, phone, email, user_id)
SELECT substr(name, 4)::int, name, '', '', id FROM logins;

-- The first customer is a large one, with one instrument in 25. Three in seven are compulsory.
INSERT INTO instruments_instrument (
    customer_id, kind, name, name_key, model, serial, serial_key, manufacturer, location, characteristics,
    interval_months, in_use, calibrated_on, due_on, alarm, has_certificates, compulsory, purpose, verification_due_on
)
SELECT CASE WHEN i % 25 = 0 THEN 1 ELSE 1 + (i - 1) / 10 END, kind, name, name, 'SCS-100', serial,
       lower(replace(serial, '-', '')), '示例衡器厂', '一号门', '{}', 12, i % 37 > 0, current_date - i % 500,
       CASE WHEN i % 37 > 0 THEN current_date - i % 500 + 365 END,
       CASE WHEN i % 37 > 0 AND i % 50 = 1 THEN 'failed' ELSE '' END, true,
       CASE WHEN i % 7 < 6 THEN i % 7 < 3 END, CASE WHEN i % 7 < 3 THEN 'trade' ELSE '' END,
       CASE WHEN i % 37 > 0 AND i % 7 < 3 THEN current_date - i % 500 + 365 END
FROM size, generate_series(1, instruments) AS i, LATERAL (
    SELECT (ARRAY['电子汽车衡', '动态公路车辆自动衡器', '数字指示轨道衡', '动态矿用轻轨衡'])[1 + i % 4] AS name,
           (SELECT kind FROM procedures ORDER BY id OFFSET i % (SELECT count(*) FROM procedures) LIMIT 1) AS kind,
           (ARRAY['QC', 'DT', 'GD'])[1 + i % 3] || '-' || lpad((i * 7919 % 1000003)::text, 7, '0') AS serial
) AS made;

INSERT INTO instruments_referencevehicle (plate, plate_key, type, groups, description, in_use)
SELECT '示A' || lpad((i * 7919 % 99991)::text, 5, '0'), '示a' || lpad((i * 7919 % 99991)::text, 5, '0'),
       'two-axle-rigid', '[1, 1]', '', true
FROM size, generate_series(1, certificates / 100) AS i;

-- Each job has an order of its own. Of each 102, one was cancelled and one was left as a draft.
CREATE TEMP TABLE work AS
SELECT i, at, customer_id, instrument.id AS instrument_id, procedures.id AS procedure_id,
       to_char(at, 'YYYYMMDD-') || i AS number, to_char(at, 'YYYYMMDD') || i AS number_key,
       CASE WHEN i > past THEN (ARRAY['draft', 'submitted', 'checked'])[1 + i / 20 % 3]
            WHEN i % 102 = 50 THEN 'cancelled' WHEN i % 102 = 0 THEN 'draft' ELSE 'issued' END AS state,
       technicians[1 + (i + i / 102) % cardinality(technicians)] AS technician_id
FROM size, LATERAL (SELECT certificates / 100 * 102 AS past) AS jobs, generate_series(1, past + 300) AS i,
     LATERAL (SELECT now() - interval '3650 days' * (1 - i / (past + 300.0)) AS at) AS made,
     instruments_instrument AS instrument, (SELECT DISTINCT ON (kind) * FROM procedures ORDER BY kind, id) AS procedures
WHERE instrument.id = 1 + i::bigint * 7919 % instruments AND procedures.kind = instrument.kind;

-- After them come orders with no job: 30 declined, 30 accepted and 30 that wait for an answer.
CREATE TEMP TABLE ordered AS
SELECT i, at, customer_id, instrument_id, procedure_id, number, number_key, i AS job_id,
       CASE state WHEN 'cancelled' THEN state ELSE 'accepted' END AS state
FROM work
UNION ALL
SELECT i + (SELECT max(i) FROM work), now(), customer_id, instrument_id, procedure_id, 'WT-' || i, 'wt' || i, NULL,
       (ARRAY['declined', 'accepted', 'requested'])[1 + (i - 1) / 30]
FROM work WHERE i <= 90;

INSERT INTO calibrations_order (
    customer_id, number, number_key, received_on, promised_on, state, source, contact_name, contact_phone, site, note,
    reason, review, version, created_at, changed_at
)
SELECT customer_id, number, number_key, at, at::date + 14, state, 'staff', '', '', '', '', '', '[]', 1, at, at
FROM ordered ORDER BY i;

INSERT INTO calibrations_job (
    order_id, instrument_id, procedure_id, receipt_number, receipt_key, received_on, state, version, technician_id,
    checked_digest, created_at, changed_at, submitted_at, amendment_reason
)
SELECT i, instrument_id, procedure_id, number, number_key, at, state, 1, technician_id, '', at, at, at, ''
FROM work ORDER BY i;

INSERT INTO calibrations_orderitem (order_id, instrument_id, procedure_id, conformity, job_id)
SELECT i, instrument_id, procedure_id, '{}', job_id FROM ordered ORDER BY i;

INSERT INTO story_fingerprint (job_id, value)
SELECT i, hashtextextended(i || '.' || series, 0) FROM work, generate_series(1, 3) AS series;

-- Three visits begin each day, up to a fortnight ahead, so a larger archive has them for more years.
INSERT INTO visits_visit (first_day, last_day, district, note, cancelled, version, changed_at)
SELECT current_date + 14 - n / 3, current_date + 14 - n / 3 + n % 3, '示例' || n % 12 || '区', '', false, 1, now()
FROM size, generate_series(0, certificates / 5 - 1) AS n ORDER BY n DESC;

-- `n` counts back from the last, so that the visits of one week are alike in both archives.
CREATE TEMP TABLE visit AS SELECT id, first_day, last_day, max(id) OVER () - id AS n FROM visits_visit;

INSERT INTO visits_visit_crew (visit_id, user_id)
SELECT id, technicians[1 + (2 * n + k) % cardinality(technicians)] FROM size, visit, generate_series(0, 1) AS k;

INSERT INTO visits_visit_standards (visit_id, standard_id)
SELECT id, standards[1 + (2 * n + k) % cardinality(standards)] FROM size, visit, generate_series(0, 1) AS k;

INSERT INTO visits_visit_vehicles (visit_id, referencevehicle_id) SELECT id, 1 + n % 20 FROM visit;

INSERT INTO visits_visit_orders (visit_id, order_id)
SELECT id, (SELECT max(i) FROM work) - 5 * n - k FROM visit, generate_series(0, n % 2) AS k;

INSERT INTO visits_outing (standard_id, visit_id, out_on, out_by_id, out_note, back_on, back_by_id, back_note)
SELECT standard_id, visit_id, first_day, technicians[1], '', last_day, technicians[1], ''
FROM size, visit JOIN visits_visit_standards ON visit_id = visit.id WHERE last_day < current_date ORDER BY visit_id;

INSERT INTO calibrations_job_authors (job_id, user_id) SELECT id, technician_id FROM calibrations_job;

-- One certificate in 100 replaces an earlier one, and one in 300 is withdrawn. One verification in 31 fails.
INSERT INTO certificates_certificate (
    id, job_id, kind, number, number_key, pattern, year, counter, token, customer_id, instrument_id, customer_name,
    instrument_name, serial, procedure_id, worked_on, issued_on, valid_until, verdict, replaces_id,
    approved_by_id, snapshot, digest, sha256
)
SELECT i, job.id, CASE outcome WHEN 'pass' THEN 'verification' WHEN 'fail' THEN 'notice' ELSE 'calibration' END,
       'JZ' || year || '-' || lpad(counter::text, 5, '0'), 'jz' || year || lpad(counter::text, 5, '0'), '', year, counter,
       md5(i::text), customer.id, instrument.id, customer.name, instrument.name, instrument.serial, procedure_id,
       received_on, received_on, CASE WHEN outcome = 'pass' THEN received_on + 364 END, outcome,
       CASE WHEN i % 100 = 0 THEN i - 7 END, reviewers[1 + i % cardinality(reviewers)],
       '{"measurements": []}', repeat('0', 64), repeat('0', 64)
FROM size, (
    SELECT *, row_number() OVER (ORDER BY id) AS i, extract(year FROM received_on)::int AS year,
           row_number() OVER (PARTITION BY extract(year FROM received_on) ORDER BY id) AS counter
    FROM calibrations_job WHERE state = 'issued'
) AS job
JOIN instruments_instrument AS instrument ON instrument.id = job.instrument_id
JOIN instruments_customer AS customer ON customer.id = instrument.customer_id,
LATERAL (
    SELECT CASE WHEN procedure_id NOT LIKE 'jjg%' THEN '' WHEN i % 31 = 0 THEN 'fail' ELSE 'pass' END AS outcome
) AS judged
ORDER BY i;

INSERT INTO certificates_withdrawal (certificate_id, user_id, user_name, at, reason)
SELECT id, approved_by_id, '核验员', issued_on, '数据有误' FROM certificates_certificate WHERE id % 300 = 1;

-- One verification in five was adjusted, mostly after it had failed as found.
INSERT INTO statistics_tally (
    certificate_id, first_issued_on, days, kind, procedure_id, customer_id, technician_id, verdict_as_found, is_adjusted
)
SELECT own.id, coalesce(replaced.issued_on, own.issued_on), own.id % 41, own.kind, own.procedure_id, own.customer_id,
       technician_id, CASE WHEN own.verdict <> '' AND own.id % 5 = 0 AND own.id % 25 > 0 THEN 'fail' ELSE own.verdict END,
       own.id % 5 = 0
FROM certificates_certificate AS own JOIN calibrations_job AS job ON job.id = own.job_id
LEFT JOIN certificates_certificate AS replaced ON replaced.id = own.replaces_id ORDER BY own.id;

INSERT INTO statistics_faileditem (tally_id, item, label)
SELECT certificate_id, item, to_jsonb(item)
FROM statistics_tally, unnest(ARRAY['weighing', (ARRAY['zero', 'eccentricity', 'class'])[1 + certificate_id % 3]]) AS item
WHERE verdict_as_found = 'fail';

-- Each pass that a failure has followed, and each failure that a pass has.
INSERT INTO certificates_sequel (certificate_id, day, number, issued_id, changed_at)
SELECT DISTINCT ON (earlier.id) earlier.id, later.worked_on, later.number, later.id, later.issued_on
FROM certificates_certificate AS earlier JOIN certificates_certificate AS later USING (instrument_id)
WHERE later.id > earlier.id AND '' NOT IN (earlier.verdict, later.verdict) AND later.verdict <> earlier.verdict
ORDER BY earlier.id, later.id;

-- Every certificate relied on the first standard, and on one other.
INSERT INTO certificates_reliance (certificate_id, standard_id, worked_on)
SELECT id, unnest(ARRAY[standards[1], standards[2 + id % (cardinality(standards) - 1)]]), worked_on
FROM size, certificates_certificate ORDER BY id;

INSERT INTO weighlab_auditentry (at, user_id, user_name, subject_type, subject_id, subject, key, what, old, new, reason)
SELECT created_at + step * interval '1 second',
       CASE WHEN step < 5 THEN technician_id ELSE reviewers[1 + id % cardinality(reviewers)] END, '校准员',
       CASE WHEN step = 1 AND id % 4 = 0 THEN 'instruments.instrument' ELSE 'calibrations.job' END,
       id, to_jsonb('#' || id), 'cell:as-found:vehicles.0.runs.' || step || '.mass',
       '{"en": "Indication", "zh-hans": "示值"}', '""', '"5010"', ''
FROM size, calibrations_job, generate_series(1, 5) AS step ORDER BY 1;
