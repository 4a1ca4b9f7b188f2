from worker.cores import granted_cores


def test_a_container_quota_caps_the_cores(tmp_path):
    quota = tmp_path / "cpu.max"
    without_quota = granted_cores(quota)
    quota.write_text("max 100000\n")
    assert granted_cores(quota) == without_quota
    quota.write_text("50000 100000\n")
    assert granted_cores(quota) == 1
